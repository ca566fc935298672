// Internet addresses for everyone whom a hub knows, and the way back from them. Under the hub's domain D:
//
//     Jane Doe, here            Jane_Doe@D, or the address that she has of her own
//     Bob at 21:1/100.4@fsxnet  Bob@p4.f100.n1.z21.fsxnet.fido.D
//     Bob down the route A/B    Bob@b.a.qwk.D
//
// The address alone gives the name back, since readers cut, recode and drop the name that stands before it.
#pragma once

#include "core/mail/address.hpp"
#include "soup/article/mime.hpp"

namespace soup {

// user@host in the plain form that every program reads, with nothing that a shell or an option parser would act on.
bool is_plain_address(std::string_view address);

class AddressBook {
public:
    explicit AddressBook(std::string_view domain) : domain_(core::lower(domain)) {}

    // A user of this hub who has an Internet address.
    void add_user(Mailbox user) { users_.push_back(std::move(user)); }

    // Names are UTF-8. The address is always valid.
    [[nodiscard]] Mailbox mailbox_of(const core::Party& party) const;
    // Also takes Name@1:2/3, Name@QWKID and Name@fN.nN.zN.fidonet.org. Any other host is on the Internet, and
    // what has no host is a name on this hub. Null for an address under our domain that stands for nobody.
    [[nodiscard]] std::optional<core::Party> party_of(const Mailbox& mailbox) const;

    // Whether it is a user's own, or under our domain.
    [[nodiscard]] bool is_ours(std::string_view address) const;
    [[nodiscard]] const std::string& domain() const { return domain_; }

private:
    std::string domain_;
    std::vector<Mailbox> users_;
};

}  // namespace soup
