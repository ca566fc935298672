// The input is AREAS, a message file and an index, with a form feed between them. All of it is also COMMANDS, LIST
// and an article.
#include "core/error.hpp"
#include "soup/article/article_reader.hpp"
#include "soup/article/article_writer.hpp"
#include "soup/packet/packet_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view input(reinterpret_cast<const char*>(data), size);
    std::string_view rest = input;
    core::Contents contents;
    for (const char* name : {"AREAS", "A.MSG", "A.IDX"}) {
        contents.members.push_back({name, core::Bytes(std::string(core::take_until(rest, '\f')))});
    }
    for (const char* name : {"COMMANDS", "LIST"}) contents.members.push_back({name, core::Bytes(std::string(input))});

    const core::Limits limits;
    const soup::AddressBook addresses("hub.example");
    core::Problems problems;
    const auto convert = [&](std::string_view text, soup::AreaKind kind) {
        const soup::Article article =
            soup::read_article(text, {kind, soup::Source::provider, "A.MSG", limits, problems});
        for (const soup::Mailbox& recipient : article.recipients) static_cast<void>(addresses.party_of(recipient));
        soup::write_article(article.message, kind == soup::AreaKind::news ? "general" : "", {addresses});
    };
    try {
        convert(input, soup::AreaKind::mail);
        soup::read_entries(
            contents, soup::Listing::areas, limits, problems,
            [&](const soup::Area& area, soup::Entry& entry) { convert(entry.article, area.encoding.kind); });
        soup::read_list(contents, problems, [](soup::ListLine&) {});
        static_cast<void>(soup::read_commands(contents, limits, problems).str());
    } catch (const core::BadInput&) {
    }
    return 0;
}
