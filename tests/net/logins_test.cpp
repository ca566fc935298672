#include "net/logins.hpp"

#include <doctest/doctest.h>

#include "hub/config/passwords.hpp"

TEST_CASE("a hash is salted, and fits its own password only") {
    const std::string password = hub::new_password(), hash = hub::hash_password(password);
    CHECK(password != hub::new_password());
    CHECK(hash != hub::hash_password(password));
    CHECK(hub::verify_password(hash, password));
    CHECK(!hub::verify_password(hash, password + std::string(1, '\0')));
    CHECK(!hub::verify_password(password, password));
    CHECK(!hub::is_password_hash(hash.substr(0, 30)));
}

TEST_CASE("guessing is slowed") {
    using namespace std::chrono_literals;
    net::Logins logins;
    const net::Account alpha{"ALPHA", "right"}, beta{"BETA", "right"};
    const auto guesser = hub::IpAddress::parse("192.0.2.1").value(), other = hub::IpAddress::parse("192.0.2.2").value();
    const net::Deadline now = std::chrono::steady_clock::now();
    for (const net::Duration expected : {250ms, 500ms, 1000ms, 2000ms, 4000ms, 8000ms, 8000ms}) {
        const auto verdict = logins.check(alpha, "wrong", guesser, now);
        CHECK(!verdict.is_correct);
        CHECK(verdict.delay.count() == expected.count());
    }
    SUBCASE("and the guess that is right comes no sooner, once") {
        CHECK(logins.check(alpha, "right", guesser, now).delay.count() == 8000);
        CHECK(logins.check(alpha, "right", guesser, now).delay.count() == 0);
    }
    SUBCASE("but other links and other addresses are not") {
        CHECK(logins.check(beta, "right", guesser, now).delay.count() == 0);
        CHECK(logins.check(alpha, "right", other, now).delay.count() == 0);
    }
    SUBCASE("and logging in to another account does not end that") {
        CHECK(logins.check(beta, "right", guesser, now).is_correct);
        CHECK(logins.check(alpha, "wrong", guesser, now).delay.count() == 8000);
    }
    SUBCASE("until a quarter of an hour has passed") {
        CHECK(logins.check(alpha, "wrong", guesser, now + 16min).delay.count() == 250);
    }
}
