#include "soup/packet/encoding.hpp"

namespace soup {
namespace {

bool is_letter_of(std::string_view letter, std::string_view choices) {
    return letter.size() == 1 && choices.find(letter[0]) != std::string_view::npos;
}

AreaKind implied_kind(MessageType type) {
    const bool is_mail = type == MessageType::mbox || type == MessageType::mmdf || type == MessageType::binary_mail;
    return is_mail ? AreaKind::mail : AreaKind::news;
}

}  // namespace

std::optional<MessageType> parse_message_type(std::string_view letter) {
    if (letter == "n") return MessageType::rnews;
    if (!is_letter_of(letter, "umMbBi")) return std::nullopt;
    return static_cast<MessageType>(letter[0]);
}

std::optional<IndexType> parse_index_type(std::string_view letter) {
    if (!is_letter_of(letter, "ncCi")) return std::nullopt;
    return static_cast<IndexType>(letter[0]);
}

std::optional<Encoding> Encoding::parse(std::string_view letters) {
    const auto messages = parse_message_type(letters.substr(0, 1));
    if (!messages) return std::nullopt;
    Encoding encoding{*messages, parse_index_type(letters.substr(1, 1)).value_or(IndexType::none),
                      implied_kind(*messages)};
    if (letters.size() > 2 && is_letter_of(letters.substr(2, 1), "mn")) {
        encoding.kind = static_cast<AreaKind>(letters[2]);
    }
    return encoding;
}

std::string Encoding::str_with_kind() const {
    return {static_cast<char>(messages), static_cast<char>(index), static_cast<char>(kind)};
}

std::string Encoding::str() const {
    return str_with_kind().substr(0, kind == implied_kind(messages) ? 2 : 3);
}

}  // namespace soup
