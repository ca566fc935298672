#include "soup/article/html.hpp"

#include <gumbo.h>

#include <boost/algorithm/string/replace.hpp>
#include <ctime>
#include <memory_resource>

#include "core/text/ascii.hpp"

namespace soup {
namespace {

struct TooCostly {};

// Gumbo's memory for one parse. Freeing it all at once avoids Gumbo's recursion through the tree. And since some markup
// costs Gumbo quadratic time or memory, an allocation past either limit ends the parse.
class ParseMemory {
public:
    static void* allocate(void* self, std::size_t size) {
        auto& memory = *static_cast<ParseMemory*>(self);
        memory.bytes_ += size;
        if (memory.bytes_ > max_bytes || (++memory.count_ % 256 == 0 && std::clock() > memory.deadline_))
            throw TooCostly{};
        return memory.pool_.allocate(size);
    }

private:
    static constexpr std::size_t max_bytes = std::size_t{48} << 20U;
    std::pmr::monotonic_buffer_resource pool_;
    std::size_t bytes_ = 0, count_ = 0;
    std::clock_t deadline_ = std::clock() + 2 * CLOCKS_PER_SEC;
};

void end_line(std::string& text, std::string_view tag) {
    if (!text.empty() && !text.ends_with('\n') &&
        core::iequals_any(
            tag, {"p", "div", "li", "tr", "pre", "blockquote", "hr", "title", "h1", "h2", "h3", "h4", "h5", "h6"}))
        text += '\n';
}

void add_words(std::string& text, std::string_view words, bool is_preformatted) {
    for (const char c : words) {
        const bool is_space = !is_preformatted && (c == ' ' || c == '\t' || c == '\n');
        if (!is_space || (!text.empty() && text.back() != ' ' && text.back() != '\n')) text += is_space ? ' ' : c;
    }
}

void add_node(std::string& text, const GumboNode& node, bool is_preformatted, int depth) {
    constexpr int max_depth = 2000;
    if (node.type == GUMBO_NODE_COMMENT) return;
    if (node.type != GUMBO_NODE_ELEMENT && node.type != GUMBO_NODE_TEMPLATE)
        return add_words(text, node.v.text.text, is_preformatted);
    if (depth > max_depth) throw TooCostly{};
    const GumboElement& element = node.v.element;
    const std::string_view tag = gumbo_normalized_tagname(element.tag);
    if (tag == "script" || tag == "style") return;
    end_line(text, tag);
    if (tag == "br" || tag == "td" || tag == "th") text += tag == "br" ? '\n' : ' ';
    for (unsigned i = 0; i < element.children.length; ++i)
        add_node(text, *static_cast<const GumboNode*>(element.children.data[i]), is_preformatted || tag == "pre",
                 depth + 1);
    const GumboAttribute* target = tag == "a" ? gumbo_get_attribute(&element.attributes, "href") : nullptr;
    if (target != nullptr && !text.ends_with(target->value)) text.append(" <").append(target->value).append(">");
    end_line(text, tag);
}

}  // namespace

std::string html_to_text(std::string_view html) {
    // Gumbo 0.10 aborts on some SVG and MathML. Under other names these are plain elements, whose words are kept.
    std::string source(html);
    boost::algorithm::ireplace_all(source, "<svg", "<x-svg");
    boost::algorithm::ireplace_all(source, "<math", "<x-math");
    ParseMemory memory;
    const GumboOptions options{ParseMemory::allocate, [](void*, void*) {}, &memory, 8, false, 0,
                               GUMBO_TAG_LAST,        GUMBO_NAMESPACE_HTML};
    try {
        std::string text;
        add_node(text, *gumbo_parse_with_options(&options, source.data(), source.size())->root, false, 0);
        return boost::algorithm::replace_all_copy(text, "\u00A0", " ");
    } catch (const TooCostly&) {
        return std::string(html);
    }
}

}  // namespace soup
