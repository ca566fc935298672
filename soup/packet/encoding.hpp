// The letters by which AREAS, REPLIES and LIST say how an area's files are laid out.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace soup {

enum class MessageType : char {
    rnews = 'u',
    mbox = 'm',
    mmdf = 'M',
    binary_mail = 'b',
    binary_news = 'B',
    index_only = 'i',
};

enum class IndexType : char {
    none = 'n',
    overview = 'c',
    short_overview = 'C',
    offsets = 'i',
};

enum class AreaKind : char { mail = 'm', news = 'n' };

// Each takes one letter. Message type 'n', which Gnus writes, is read as 'u'.
std::optional<MessageType> parse_message_type(std::string_view letter);
std::optional<IndexType> parse_index_type(std::string_view letter);

constexpr bool is_overview(IndexType type) {
    return type == IndexType::overview || type == IndexType::short_overview;
}

struct Encoding {
    MessageType messages = MessageType::rnews;
    IndexType index = IndexType::none;
    AreaKind kind = AreaKind::news;

    // Null for an unknown message type. An unknown index type reads as none, an unknown kind as the type's own.
    static std::optional<Encoding> parse(std::string_view letters);
    // Two letters, and the kind where the message type does not imply it.
    [[nodiscard]] std::string str() const;
    [[nodiscard]] std::string str_with_kind() const;
    friend bool operator==(const Encoding&, const Encoding&) = default;
};

}  // namespace soup
