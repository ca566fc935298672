#include "core/mail/similarity.hpp"

#include <doctest/doctest.h>

#include "core/mail/comparable_text.hpp"
#include "core/text/spelling.hpp"

namespace {

using core::CopyPaths;
using core::Similarity;

core::Message qwk_post(std::string body) {
    return {.format = core::Format::qwk,
            .from = {"Ann Lee"},
            .to = {"Bob"},
            .subject = "Hello",
            .written = {{2026, 3, 14, 15, 9, 26}},
            .body = std::move(body)};
}

// The answer does not depend on which came first.
Similarity both_ways(const core::Message& a, const core::Message& b, CopyPaths paths = CopyPaths::two_links) {
    const Similarity similarity = core::compare(a, b, paths);
    CHECK(core::compare(b, a, paths) == similarity);
    return similarity;
}

Similarity of_texts(const char* a, const char* b, CopyPaths paths = CopyPaths::two_links) {
    return both_ways(qwk_post(a), qwk_post(b), paths);
}

Similarity of_fields(std::string& (*field)(core::Message&), const std::string& a, const std::string& b) {
    core::Message one = qwk_post("Words.\n"), other = one;
    field(one) = a;
    field(other) = b;
    return both_ways(one, other);
}

std::string& author_of(core::Message& message) {
    return message.from.name;
}

std::string& subject_of(core::Message& message) {
    return message.subject;
}

}  // namespace

TEST_CASE("line ends, padding and guards make no second message") {
    CHECK(of_texts("One\nTwo\n", "\nOne  \r\nTwo\n\n  \n") == Similarity::copy);
    CHECK(of_texts("@Bob hello\nFrom here\n", " @Bob hello\n>From here\n") == Similarity::copy);
    core::Message fido = qwk_post("One\r\nTwo\r");
    fido.format = core::Format::fido;
    fido.line_end = '\r';
    CHECK(both_ways(fido, qwk_post("One\nTwo\n")) == Similarity::copy);
}

TEST_CASE("spacing within a line makes two messages, which a ring could go on making") {
    CHECK(of_texts("1 23\n", "12 3\n") == Similarity::doubtful);
    CHECK(of_texts("1\n23\n", "12\n3\n") == Similarity::doubtful);
    CHECK(of_texts("yes\n", "Yes\n") == Similarity::different);
    CHECK(of_texts("> yes\n", "yes\n") == Similarity::different);
}

TEST_CASE("colours may be stripped or turned into ANSI, but not changed") {
    CHECK(of_texts("\1rRed\n", "Red\n") == Similarity::copy);
    CHECK(of_texts("\1rRed\n", "\x1B[31mRed\n") == Similarity::copy);
    CHECK(of_texts("\x1B[31mRed\n", "Red\n") == Similarity::copy);
    CHECK(of_texts("\x1B[31mRed\n", "Red\n", CopyPaths::one_link) != Similarity::copy);
    CHECK(of_texts("\1rRed\n", "\1gRed\n") != Similarity::copy);
    CHECK(of_texts("\x1B[5CRed\n", "Red\n") != Similarity::copy);
    CHECK(of_texts("\x1B[41m  \x1B[0m\n", "\x1B[44m  \x1B[0m\n") == Similarity::different);
    CHECK(of_texts("Hi\n\1n---\n ■ \1gSynchronet\1n ■ A\n", "Hi\n\1n\n---\n ■ Synchronet ■ A\n") == Similarity::copy);
}

TEST_CASE("closing lines come and go, but lines that only look like them are text") {
    const char* gated = "Hi\n--- Tosser 1.9\n * Origin: A gate (1:2/3)\n";
    CHECK(of_texts("Hi\n", gated, CopyPaths::one_link) == Similarity::copy);
    CHECK(of_texts("Hi\n---\n * Door * A BBS\n", gated) == Similarity::copy);
    CHECK(of_texts("Hi\n--- Ann 100\n", "Hi\n--- Ann 100\n * Origin: A gate (1:2/3)\n", CopyPaths::one_link) ==
          Similarity::copy);
    CHECK(of_texts("--- Ann 100\n * Origin: A (1:2/3)\n", "--- Bob 250\n * Origin: B (1:2/4)\n") ==
          Similarity::different);
    CHECK(of_texts("=== Иван ===\n", "=== Олег ===\n") == Similarity::different);
    CHECK(of_texts(" * ONE.ZIP * 12K\n", " * TWO.ZIP * 99K\n") == Similarity::different);
    CHECK(of_texts(" * ONE.ZIP * 12K\n", " * ONE.ZIP * 12K\n * TWO.ZIP * 99K\n", CopyPaths::one_link) ==
          Similarity::different);
    CHECK(of_texts("Test\n---\n ■ Door ■ One BBS\n", "Test\n---\n ■ Door ■ Another\n") == Similarity::different);
    CHECK(of_texts("Hi\n * Origin: A (1:2/3)\n ■ Gate ■ One\n", "Hi\n * Origin: A (1:2/3)\n ■ Gate ■ Two\n") ==
          Similarity::copy);
    CHECK(of_texts("--- Ann 10.5\n * Origin: A (1:2/3)\n", "--- Bob 25.0\n * Origin: A (1:2/3)\n") ==
          Similarity::different);
    CHECK(of_texts("--- Ann\n--- Bob\n", "--- Bob\n--- Ann\n") == Similarity::different);
    CHECK(of_texts("=== \x1B[31mLINE\x1B[0m ===\n", "=== \x1B[32mLINE\x1B[0m ===\n") == Similarity::different);
    CHECK(of_texts("---\n * ONE * 1K\n", "---\n * ONE * 1K\n * TWO * 2K\n", CopyPaths::one_link) ==
          Similarity::different);
    const char* other_gate = "Hi\n--- Other 2.0\n * Origin: Another gate (1:2/4)\n";
    CHECK(of_texts(gated, other_gate) == Similarity::copy);
    CHECK(of_texts(gated, other_gate, CopyPaths::one_id) == Similarity::copy);
    CHECK(of_texts(gated, other_gate, CopyPaths::one_link) == Similarity::doubtful);
}

TEST_CASE("letters are lost only as a character set loses them, and never by one link") {
    CHECK(of_texts("café Ж\n", "café ?\n") == Similarity::copy);
    CHECK(of_texts("café Ж\n", "caf? Ж\n") == Similarity::copy);
    CHECK(of_texts("さ π\n", "¿ *\n") == Similarity::copy);
    CHECK(of_texts("café\n", "cafe\n") == Similarity::copy);
    CHECK(of_texts("café\n", "caf?\n", CopyPaths::one_link) == Similarity::different);
    CHECK(of_texts("It’s\n", "It¿s\n", CopyPaths::one_id) == Similarity::copy);
    CHECK(of_texts("Дар\n", "Да?\n") == Similarity::different);
    CHECK(of_texts("Нет\n", "Да?\n") == Similarity::different);
}

TEST_CASE("a field may be cut at the size of a header, and a name put in capitals or given an address") {
    const std::string long_subject = "A subject that is the same for 25 bytes, part ";
    CHECK(of_fields(subject_of, long_subject + '1', long_subject.substr(0, 25)) == Similarity::copy);
    CHECK(of_fields(subject_of, "Twenty-four bytes, then: more", "Twenty-four bytes, then:") == Similarity::copy);
    CHECK(of_fields(subject_of, long_subject + '1', long_subject + '2') == Similarity::different);
    CHECK(of_fields(subject_of, long_subject, long_subject.substr(0, 30)) == Similarity::different);
    CHECK(of_fields(subject_of, "Hello", "HELLO") == Similarity::different);
    CHECK(of_fields(author_of, "José Müller", "JOSÉ MÜLLER") == Similarity::copy);
    CHECK(of_fields(author_of, "José Müller", "JOSé MüLLER@NODE") == Similarity::copy);
    CHECK(of_fields(author_of, "Владимир Сидоров", "Владимир Сидо") == Similarity::copy);
    CHECK(of_fields(author_of, "Владимир Сидоров", "Владимир Петров") == Similarity::different);
    CHECK(of_fields(author_of, "Sysop@ALPHA", "Sysop@BETA") == Similarity::different);
    CHECK(of_fields(author_of, "Ann Lee", "ann lee") == Similarity::different);
}

TEST_CASE("the addressee, the seconds, a file and the parent count where both copies have them") {
    const core::Message post = qwk_post("Thanks!\n");
    const auto after = [&](const auto& edit, CopyPaths paths = CopyPaths::two_links) {
        core::Message first = post, second = post;
        edit(first, second);
        return both_ways(first, second, paths);
    };
    CHECK(after([](auto&, auto& b) { b.to.name = "Cy"; }) == Similarity::different);
    CHECK(after([](auto&, auto& b) { b.written.clock.second = 0; }) == Similarity::copy);
    CHECK(after([](auto&, auto& b) { b.written.clock.second = 27; }) == Similarity::different);
    const auto one_file = [](auto& a, auto&) { a.attachments = {{"A", "one"}}; };
    CHECK(after(one_file) == Similarity::copy);
    CHECK(after(one_file, CopyPaths::one_link) == Similarity::different);
    CHECK(after([](auto& a, auto& b) {
              a.attachments = {{"A", "one"}};
              b.attachments = {{"A", "two"}};
          }) == Similarity::different);
    CHECK(after(
              [](auto& a, auto& b) {
                  a.parent.internet = "<1@x>";
                  b.parent.internet = "<2@x>";
              },
              CopyPaths::one_link) == Similarity::different);
}

TEST_CASE("the author's origin line is the first, unless a gate plainly added it") {
    const auto origin = [](const char* text) {
        return core::first_origin(qwk_post(text)).value_or(core::FidoAddress{}).str();
    };
    CHECK(origin("Hi\n--- A\n # Origin: Home (fsxNet 21:1/5)\n--- B\n * Origin: Gate (21:1/9)\n") == "21:1/5");
    CHECK(origin("Hi\n--- qwkhub 1.0\n * Origin: Gate (21:1/9)\n") == "0:0/0");
    CHECK(origin("Hi\n---\n ■ Door ■ BBS\n * Origin: Gate (21:1/9)\n") == "0:0/0");
}

TEST_CASE("a name on private mail may have lost letters or its end, and nothing else") {
    CHECK(core::is_same_name("JOSÉ MÜLLER ", "José Müller"));
    CHECK(core::could_be_name("JOSE M?LLER", "José Müller"));
    CHECK(core::could_be_name("Marguerite Featherstoneha", "Marguerite Featherstonehaugh"));
    CHECK_FALSE(core::could_be_name("José", "Jose"));
    CHECK_FALSE(core::could_be_name("Marguerite", "Marguerite Featherstonehaugh"));
    CHECK_FALSE(core::could_be_name("B?b", "Bob"));
}
