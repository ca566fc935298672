#include "hub/config/yaml_tree.hpp"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <map>
#include <sstream>

#include "core/error.hpp"
#include "core/text/ascii.hpp"

namespace hub {
namespace {

class TreeBuilder final : public YAML::EventHandler {
public:
    explicit TreeBuilder(std::string_view source) : source_(source) {}
    std::deque<YamlNode> take() { return std::move(nodes_); }

    void OnDocumentStart(const YAML::Mark& mark) override {
        if (!nodes_.empty()) throw YAML::ParserException(mark, "a second document begins here; remove the --- line");
    }
    void OnDocumentEnd() override {}
    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        // NULL is a fine area tag or password, but the parser reports the word as no value.
        const std::string_view word = source_.substr(std::min(static_cast<std::size_t>(mark.pos), source_.size()), 5);
        const bool is_word = core::istarts_with(word, "null") &&
                             (word.size() == 4 || std::string_view(" ,]}\n\t").find(word[4]) != std::string_view::npos);
        add(is_word ? YamlNode::Type::scalar : YamlNode::Type::empty, mark, anchor).text =
            is_word ? word.substr(0, 4) : "";
    }
    void OnAlias(const YAML::Mark& /*mark*/, YAML::anchor_t anchor) override {
        open_.back()->children.push_back(anchors_.at(anchor));
    }
    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& value) override {
        if (tag.size() > 1 && tag[0] == '!')
            throw YAML::ParserException(mark, "put a value that begins with ! in quotes");
        add(YamlNode::Type::scalar, mark, anchor).text = value;
    }
    void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value /*style*/) override {
        open_.push_back(&add(YamlNode::Type::list, mark, anchor));
    }
    void OnSequenceEnd() override { open_.pop_back(); }
    void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value /*style*/) override {
        open_.push_back(&add(YamlNode::Type::map, mark, anchor));
    }
    void OnMapEnd() override { open_.pop_back(); }

private:
    YamlNode& add(YamlNode::Type type, const YAML::Mark& mark, YAML::anchor_t anchor) {
        YamlNode& node = nodes_.emplace_back(YamlNode{type, mark.line + 1});
        // The parser gives an empty value the position of the next token, so use its key's line instead.
        if (type == YamlNode::Type::empty && !open_.empty() && !open_.back()->children.empty())
            node.line = open_.back()->children.back()->line;
        if (!open_.empty()) open_.back()->children.push_back(&node);
        if (anchor != YAML::NullAnchor) anchors_[anchor] = &node;
        return node;
    }

    std::string_view source_;
    std::deque<YamlNode> nodes_;
    std::vector<YamlNode*> open_;
    std::map<YAML::anchor_t, const YamlNode*> anchors_;
};

std::string hint_for_line(std::string_view text, int line) {
    if (text.find("\u00A0") != std::string_view::npos)
        return "; the file has a no-break space, which YAML does not take for a space";
    while (line-- > 0) core::take_until(text, '\n');
    const std::string_view found = core::take_until(text, '\n');
    if (found.find('\t') != std::string_view::npos) return "; indent with spaces, not tabs";
    if (found.find('*') != std::string_view::npos) return "; put a pattern that begins with * in quotes";
    return {};
}

}  // namespace

std::deque<YamlNode> parse_yaml(const std::string& text, const std::string& file_name) {
    std::istringstream stream(text);
    TreeBuilder builder(text);
    try {
        YAML::Parser parser(stream);
        while (parser.HandleNextDocument(builder)) continue;
    } catch (const YAML::Exception& error) {
        throw core::UsageError(fmt::format("{}:{}: this is not valid YAML: {}{}", file_name, error.mark.line + 1,
                                           error.msg, hint_for_line(text, error.mark.line)));
    }
    std::deque<YamlNode> nodes = builder.take();
    if (nodes.empty()) nodes.emplace_back();
    return nodes;
}

}  // namespace hub
