#include "jobs/json.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <stdexcept>

namespace tomomech {

bool JsonReader::isNull() const { return value_->is_null(); }

bool JsonReader::flag() const {
  if (!value_->is_boolean()) refuse("is neither true nor false");
  return value_->get<bool>();
}

double JsonReader::number() const {
  if (!value_->is_number()) refuse("is no number");
  return value_->get<double>();
}

Index JsonReader::whole(Index largest) const {
  const double value = number();
  if (value != std::floor(value)) refuse("is no whole number");
  if (std::abs(value) > static_cast<double>(largest)) refuse("is too large");
  return value_->get<Index>();
}

std::string JsonReader::text() const {
  if (!value_->is_string()) refuse("is no text");
  return value_->get<std::string>();
}

std::size_t JsonReader::length() const {
  if (!value_->is_array()) refuse("is no list");
  return value_->size();
}

JsonReader JsonReader::item(std::size_t position) const { return JsonReader(value_->at(position), this); }

std::vector<std::string> JsonReader::keys() const {
  if (!value_->is_object()) refuse("is no object");
  std::vector<std::string> found;
  for (auto entry = value_->begin(); entry != value_->end(); ++entry) found.push_back(entry.key());
  return found;
}

bool JsonReader::has(const char* key) const { return value_->contains(key); }

bool JsonReader::holds(const char* key, std::initializer_list<const char*> texts) const {
  return has(key) && std::find(texts.begin(), texts.end(), member(key).text()) != texts.end();
}

JsonReader JsonReader::member(const char* key) const {
  if (!has(key)) refuse(std::string("lacks the key ") + key);
  return JsonReader(value_->at(key), this, key);
}

void JsonReader::refuse(const std::string& problem) const {
  std::string path;
  for (const JsonReader* place = this; place->parent_ != nullptr; place = place->parent_)
    path.insert(0, place->key_ == nullptr ? "[]" : std::string(".") + place->key_);
  throw std::invalid_argument("job" + path + " " + problem);
}

void JsonWriter::set(bool value) const { *value_ = value; }
void JsonWriter::set(double value) const { *value_ = value; }
void JsonWriter::set(Index value) const { *value_ = value; }
void JsonWriter::set(const char* value) const { *value_ = value; }
void JsonWriter::startList() const { *value_ = nlohmann::json::array(); }
void JsonWriter::startObject() const { *value_ = nlohmann::json::object(); }
JsonWriter JsonWriter::append() const { return JsonWriter(value_->emplace_back()); }
JsonWriter JsonWriter::member(const char* key) const { return JsonWriter((*value_)[key]); }

JsonDocument::JsonDocument(const std::string& text)
    : root_(std::make_shared<nlohmann::json>(nlohmann::json::parse(text))) {}

std::string JsonDocument::text() const { return root_->dump(-1, ' ', false, nlohmann::json::error_handler_t::replace); }

}  // namespace tomomech
