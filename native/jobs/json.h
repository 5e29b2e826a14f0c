#pragma once
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "core/extent.h"

namespace tomomech {

/// A value within a document. Whatever is not of the type that is asked for throws, and names its place.
class JsonReader {
 public:
  /// `parent` must outlive it.
  explicit JsonReader(const nlohmann::json& value, const JsonReader* parent = nullptr, const char* key = nullptr)
      : value_(&value), parent_(parent), key_(key) {}

  [[nodiscard]] bool isNull() const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] Index whole(Index largest) const;
  [[nodiscard]] std::string text() const;

  [[nodiscard]] std::size_t length() const;
  [[nodiscard]] JsonReader item(std::size_t position) const;

  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] bool has(const char* key) const;
  [[nodiscard]] bool holds(const char* key, std::initializer_list<const char*> texts) const;
  [[nodiscard]] JsonReader member(const char* key) const;

  [[noreturn]] void refuse(const std::string& problem) const;

 private:
  const nlohmann::json* value_;
  const JsonReader* parent_;
  const char* key_;  ///< Null for an item of a list.
};

/// Sets a value within a document, which is null at first. What is not finite becomes null.
class JsonWriter {
 public:
  explicit JsonWriter(nlohmann::json& value) : value_(&value) {}

  void set(bool value) const;
  void set(double value) const;
  void set(Index value) const;
  void set(const char* value) const;
  void startList() const;
  void startObject() const;
  /// Holds until the next is appended.
  [[nodiscard]] JsonWriter append() const;
  [[nodiscard]] JsonWriter member(const char* key) const;

 private:
  nlohmann::json* value_;
};

/// The JSON library is slow to compile, so it stays behind these classes.
class JsonDocument {
 public:
  explicit JsonDocument(const std::string& text = "null");

  [[nodiscard]] JsonReader reader() const { return JsonReader(*root_); }
  [[nodiscard]] JsonWriter writer() { return JsonWriter(*root_); }
  /// On one line.
  [[nodiscard]] std::string text() const;

 private:
  std::shared_ptr<nlohmann::json> root_;
};

}  // namespace tomomech
