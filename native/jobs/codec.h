#pragma once
// Reads and writes any type of the protocol as JSON. A key that the type does not have is an error.
#include <climits>
#include <cmath>

#include "jobs/json.h"
#include "jobs/protocol_support.h"

// NOLINTBEGIN(misc-no-recursion): a set of voxels is made of sets.
namespace tomomech::protocol {

template <class Type, template <class...> class Template>
inline constexpr bool kIsA = false;
template <template <class...> class Template, class... Parts>
inline constexpr bool kIsA<Template<Parts...>, Template> = true;

template <class Type>
concept Choice = requires {
  Type::kTexts;
};
template <class Type>
concept List = !std::is_same_v<Type, std::string> && requires(Type list) {
  list.begin();
};

template <class Type>
void read(const JsonReader& from, Type& to);
template <class Type>
void write(const Type& from, const JsonWriter& to);

/// Hands the members of an object to one struct or several, and then sees that none is left.
class MemberReader {
 public:
  explicit MemberReader(const JsonReader& object) : object_(object), left_(object.keys()) {}

  template <class Type>
  void required(const char* key, Type& to) {
    read(take(key), to);
  }
  template <class Type>
  void optional(const char* key, std::optional<Type>& to) {
    if (object_.has(key)) read(take(key), to.emplace());
  }
  void constant(const char* key, const char* text) {
    if (take(key).text() != text) object_.refuse(std::string("is no ") + text);
  }
  template <class... Forms>
  void oneOf(std::variant<Forms...>& to) {
    if (!((Forms::matches(object_) && (Forms::visitMembers(to.template emplace<Forms>(), *this), true)) || ...))
      object_.refuse("is of no known kind");
  }

  void finish() const {
    if (!left_.empty()) object_.refuse("has the unknown key " + left_.front());
  }

 private:
  JsonReader take(const char* key) {
    std::erase(left_, key);
    return object_.member(key);
  }

  const JsonReader& object_;
  std::vector<std::string> left_;
};

struct MemberWriter {
  const JsonWriter& object;

  template <class Type>
  void required(const char* key, const Type& from) const {
    write(from, object.member(key));
  }
  template <class Type>
  void optional(const char* key, const std::optional<Type>& from) const {
    if (from) required(key, *from);
  }
  void constant(const char* key, const char* text) const { object.member(key).set(text); }
  template <class... Forms>
  void oneOf(const std::variant<Forms...>& from) const {
    std::visit([this]<class Form>(const Form& form) { Form::visitMembers(form, *this); }, from);
  }
};

template <List Type>
void readList(const JsonReader& from, Type& to) {
  if constexpr (kIsA<Type, std::vector>) to = Type(from.length());
  if (from.length() != to.size()) from.refuse("must have " + std::to_string(to.size()) + " entries");
  for (std::size_t position = 0; position < to.size(); ++position) {
    if constexpr (std::is_same_v<Type, std::vector<bool>>) {
      to[position] = from.item(position).flag();
    } else {
      read(from.item(position), to[position]);
    }
  }
}

template <class Type>
void read(const JsonReader& from, Type& to) {
  // Doubles hold all whole numbers up to this.
  constexpr Index kLargestIndex = Index{1} << 53;
  if constexpr (std::is_same_v<Type, bool>) {
    to = from.flag();
  } else if constexpr (std::is_integral_v<Type>) {
    to = static_cast<Type>(from.whole(std::is_same_v<Type, int> ? INT_MAX : kLargestIndex));
  } else if constexpr (std::is_same_v<Type, double>) {
    to = from.number();
  } else if constexpr (std::is_same_v<Type, Unbounded>) {
    to.value = from.isNull() ? NAN : from.number();
  } else if constexpr (std::is_same_v<Type, std::string>) {
    to = from.text();
  } else if constexpr (kIsA<Type, std::optional>) {
    if (!from.isNull()) read(from, to.emplace());
  } else if constexpr (kIsA<Type, std::shared_ptr>) {
    read(from, *(to = std::make_shared<typename Type::element_type>()));
  } else if constexpr (kIsA<Type, std::map>) {
    for (const std::string& key : from.keys()) read(from.member(key.c_str()), to[std::stoi(key)]);
  } else if constexpr (List<Type>) {
    readList(from, to);
  } else if constexpr (Choice<Type>) {
    const auto found = std::find(Type::kTexts.begin(), Type::kTexts.end(), from.text());
    if (found == Type::kTexts.end()) from.refuse("cannot be " + from.text());
    to.value = static_cast<typename Type::Value>(found - Type::kTexts.begin());
  } else {
    MemberReader members(from);
    Type::visitMembers(to, members);
    members.finish();
  }
}

template <class Type>
void write(const Type& from, const JsonWriter& to) {
  if constexpr (std::is_same_v<Type, int>) {
    to.set(Index{from});
  } else if constexpr (std::is_arithmetic_v<Type>) {
    to.set(from);
  } else if constexpr (std::is_same_v<Type, std::string>) {
    to.set(from.c_str());
  } else if constexpr (kIsA<Type, std::optional>) {
    if (from) write(*from, to);
  } else if constexpr (List<Type>) {
    to.startList();
    for (const auto& item : from) write(item, to.append());
  } else if constexpr (Choice<Type>) {
    to.set(Type::kTexts[from.value]);
  } else {
    to.startObject();
    const MemberWriter members{to};
    Type::visitMembers(from, members);
  }
}

template <class Type>
std::string toJson(const Type& value) {
  JsonDocument document;
  write(value, document.writer());
  return document.text();
}

template <class Type>
Type fromJson(const std::string& text) {
  Type value{};
  read(JsonDocument(text).reader(), value);
  return value;
}

}  // namespace tomomech::protocol
// NOLINTEND(misc-no-recursion)
