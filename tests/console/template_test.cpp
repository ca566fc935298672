#include <doctest/doctest.h>

#include <stdexcept>

#include "console/template.hpp"

namespace console {

TEST_CASE("a template escapes text, and only Markup goes in as it is") {
    const Record values{{"text", "<b a=\"1\" c='2'>&"}, {"markup", Markup{"<b>&amp;</b>"}}};
    CHECK(render("{{text}}|{{markup}}", values).html == "&lt;b a=&quot;1&quot; c=&apos;2&apos;&gt;&amp;|<b>&amp;</b>");
}

TEST_CASE("a template cannot ask for raw text") {
    CHECK(render("{{{a}}} {{&a}}", {{"a", "<"}}).html == "&lt; &lt;");
}

TEST_CASE("a value is never read as a template") {
    CHECK(render("{{a}}", {{"a", "{{b}}"}, {"b", "secret"}}).html == "{{b}}");
}

TEST_CASE("control characters and stray bytes do not reach the page") {
    CHECK(escape_html(std::string("a\0b\x1B\xFF \xC3\xA9\n", 9)) == "a?b?? \xC3\xA9\n");
}

TEST_CASE("a section repeats for a list, and sees the records around it") {
    const Record values{{"name", "outer"},
                        {"mark", "!"},
                        {"rows", Records{Record{{"name", "one"}}, Record{{"name", "two"}}}},
                        {"none", Records{}}};
    CHECK(render("{{#rows}}{{name}}{{mark}} {{/rows}}{{name}}", values).html == "one! two! outer");
    CHECK(render("{{#none}}some{{/none}}{{^none}}none{{/none}}{{^rows}}none{{/rows}}", values).html == "none");
}

TEST_CASE("a section tests a flag or a text, and may hold one of the same name") {
    const Record values{{"yes", true}, {"no", false}, {"text", "x"}, {"empty", ""}};
    CHECK(render("{{#yes}}a{{/yes}}{{#no}}b{{/no}}{{#text}}{{text}}{{/text}}{{^empty}}d{{/empty}}", values).html ==
          "axd");
    CHECK(render("{{#yes}}a{{^yes}}b{{/yes}}c{{/yes}}d", values).html == "acd");
}

TEST_CASE("a mistake in a template is an error that names it") {
    const Record values{{"flag", true}};
    CHECK_THROWS_WITH_AS(render("{{flog}}", values), doctest::Contains("\"flog\""), std::logic_error);
    CHECK_THROWS_WITH_AS(render("{{#flag}}", values), doctest::Contains("Unclosed section"), std::logic_error);
    CHECK_THROWS_WITH_AS(render("{{/flag}}", values), doctest::Contains("Unopened section"), std::logic_error);
    CHECK_THROWS_WITH_AS(render("{{flag", values), doctest::Contains("Unclosed tag"), std::logic_error);
    CHECK_THROWS_WITH_AS(render("{{>lost.html}}", values), doctest::Contains("lost.html"), std::logic_error);
}

}  // namespace console
