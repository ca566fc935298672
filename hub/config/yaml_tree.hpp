// A YAML document as a plain tree of text, with line numbers.
#pragma once

#include <deque>
#include <string>
#include <vector>

namespace hub {

struct YamlNode {
    enum class Type { empty, scalar, list, map };
    Type type = Type::empty;
    int line = 1;
    std::string text;
    std::vector<const YamlNode*> children;  // of a map: key, value, key, value
};

// The first node is the root. Throws UsageError with `file_name` and the line.
std::deque<YamlNode> parse_yaml(const std::string& text, const std::string& file_name);

}  // namespace hub
