#include "hub/config/fields.hpp"

#include "core/error.hpp"
#include "core/text/text_file.hpp"
#include "hub/config/yaml_tree.hpp"

namespace hub {

struct Value::Document {
    core::Path file;
    core::Path home;
    std::deque<YamlNode> nodes;
};

Value::Value(std::shared_ptr<Document> document, const YamlNode* node, std::string key)
    : document_(std::move(document)), node_(node), key_(std::move(key)) {}

Value Value::parse(std::string_view text, const core::Path& file) {
    const std::string& name = file.string();
    const auto document = std::make_shared<Document>(
        Document{file, file.parent_path(), parse_yaml(core::decode_text_file(text, name, std::nullopt), name)});
    return {document, &document->nodes.front(), ""};
}

void Value::set_home(const core::Path& folder) {
    document_->home = folder;
}

Location Value::location() const {
    return {document_->file, node_->line};
}

void Value::fail(std::string_view cause) const {
    throw core::UsageError(fmt::format("{}: {}{}{}", location().str(), key_, key_.empty() ? "" : ": ", cause));
}

bool Value::is_empty() const {
    return node_->type == YamlNode::Type::empty;
}

bool Value::is_list() const {
    return node_->type == YamlNode::Type::list;
}

std::vector<Value> Value::list() const {
    if (!is_list() && !is_empty()) return {*this};
    std::vector<Value> items;
    for (const YamlNode* child : node_->children) items.push_back({document_, child, key_});
    return items;
}

std::vector<std::pair<Value, Value>> Value::pairs() const {
    if (node_->type != YamlNode::Type::map && !is_empty())
        fail("expected keys with values, such as {key: value}, with a space after each colon");
    std::vector<std::pair<Value, Value>> result;
    for (std::size_t i = 0; i + 1 < node_->children.size(); i += 2) {
        result.emplace_back(Value(document_, node_->children[i], key_), Value(document_, node_->children[i + 1], key_));
    }
    return result;
}

std::vector<Value> Value::items(std::string_view key) const {
    if (is_list() || pairs().size() != 1) return list();
    return fields().find(key).value_or(*this).list();
}

Fields Value::fields() const {
    return Fields(*this);
}

std::string Value::text() const {
    if (is_empty()) fail("a value is missing");
    if (node_->type != YamlNode::Type::scalar)
        fail("expected one value; put it in quotes if it has a colon or brackets");
    return node_->text;
}

std::uint64_t Value::number(std::uint64_t least, std::uint64_t most) const {
    const auto value = core::parse_number<std::uint64_t>(text());
    if (!value || *value < least || *value > most)
        fail(fmt::format("\"{}\" is not a whole number from {} to {}", text(), least, most));
    return *value;
}

std::uint64_t Value::bytes() const {
    const std::string all = core::upper(text());
    const std::size_t digits = std::min(all.find_first_not_of("0123456789"), all.size());
    const auto count = core::parse_number<std::uint64_t>(std::string_view(all).substr(0, digits));
    const std::string_view unit = core::trim(std::string_view(all).substr(digits));
    const std::size_t power = unit.empty() ? 0 : std::string_view("BKMG").find(unit[0]);
    const bool is_unit =
        unit.empty() || (power != std::string_view::npos && core::iequals_any(unit.substr(1), {"", "B", "IB"}));
    if (!count || !is_unit || *count > (std::uint64_t{1} << (50 - 10 * power)))
        fail(fmt::format("\"{}\" is not a size such as 500000, 500K or 16M", text()));
    return *count << (10 * power);
}

std::size_t Value::choice(std::span<const std::string_view> words) const {
    const std::string word = text();
    std::size_t position = 0;
    for (const std::string_view each : words) {
        if (core::iequals(word, each)) return position;
        ++position;
    }
    const auto meant = core::closest(word, {words.begin(), words.end()});
    fail(fmt::format("\"{}\" is not one of {}{}", word, fmt::join(words, ", "),
                     meant ? fmt::format("; did you mean \"{}\"?", *meant) : ""));
}

void Value::get(bool& into) const {
    into = core::iequals_any(text(), {"true", "yes", "on"});
    if (!into && !core::iequals_any(text(), {"false", "no", "off"}))
        fail(fmt::format("\"{}\" is neither true nor false", text()));
}

void Value::get(core::Path& into) const {
    const core::Path path(text());
    if (path.empty()) fail("a path is missing");
    into = (path.is_absolute() ? path : document_->home / path).lexically_normal();
    if (into.filename() == ".") into = into.parent_path();
}

void Value::get(core::FidoAddress& into) const {
    const auto address = core::FidoAddress::parse(text());
    if (!address || address->zone == 0)
        fail(fmt::format("\"{}\" is not a Fido address such as 21:1/100 or 21:1/100.5@fsxnet", text()));
    into = *address;
}

void Value::get(core::Charset& into) const {
    const auto charset = core::parse_charset(text());
    if (!charset)
        fail(fmt::format("\"{}\" is not a known character set, such as CP437, CP866, LATIN-1 or UTF-8", text()));
    into = *charset;
}

void Value::get(core::Archiver& into) const {
    const auto archiver = core::parse_archiver(text());
    if (!archiver) fail(fmt::format("\"{}\" is not one of zip, arc, arj, none", text()));
    into = *archiver;
}

Fields::Fields(Value whole) : whole_(std::move(whole)) {
    const auto all = whole_.pairs();
    for (std::size_t i = 0; i < all.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if (core::iequals(all[i].first.text(), all[j].first.text())) {
                all[i].first.fail(fmt::format("the key \"{}\" is already on line {}", all[i].first.text(),
                                              all[j].first.location().line));
            }
        }
    }
}

std::optional<Value> Fields::find(std::string_view key) {
    known_.emplace_back(key);
    const auto& children = whole_.node_->children;
    for (std::size_t i = 0; i + 1 < children.size(); i += 2) {
        if (core::iequals(children[i]->text, key))
            return Value(whole_.document_, children[i + 1],
                         whole_.key_ + (whole_.key_.empty() ? "" : ".") + std::string(key));
    }
    return std::nullopt;
}

Value Fields::need(std::string_view key) {
    if (auto value = find(key)) return *value;
    for (const auto& pair : whole_.pairs()) {
        const std::string name = pair.first.text();
        const bool is_known = std::find(known_.begin(), known_.end(), core::lower(name)) != known_.end();
        if (!is_known && core::closest(name, {std::string(key), "name", "type", "areas"}) == key)
            pair.first.fail(fmt::format("unknown key \"{}\"; did you mean \"{}\"?", name, key));
    }
    whole_.fail(fmt::format("the key \"{}\" is missing", key));
}

void Fields::finish() const {
    for (const auto& pair : whole_.pairs()) {
        const std::string name = pair.first.text();
        if (std::find(known_.begin(), known_.end(), core::lower(name)) != known_.end()) continue;
        const auto meant = core::closest(name, known_);
        pair.first.fail(fmt::format("unknown key \"{}\"; {}", name,
                                    meant ? fmt::format("did you mean \"{}\"?", *meant)
                                          : fmt::format("the keys here are {}", fmt::join(known_, ", "))));
    }
}

}  // namespace hub
