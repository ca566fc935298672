#include "net/http/call.hpp"

#include "net/http/wire.hpp"

namespace net {
namespace {

constexpr std::uint64_t longest_form = std::uint64_t{1} << 20U;

HttpResponse plain_response(int status, std::string_view text) {
    return {status, {{"Content-Type", "text/plain; charset=utf-8"}}, std::string(text) + '\n'};
}

HttpResponse with_header(HttpResponse response, std::string name, std::string value) {
    response.headers.emplace_back(std::move(name), std::move(value));
    return response;
}

std::optional<std::string_view> receipt_in(std::string_view query) {
    for (std::string_view pair : core::split(query, '&')) {
        if (core::iequals(core::take_until(pair, '='), "received")) return pair;
    }
    return std::nullopt;
}

class HttpCall {
public:
    HttpCall(Site& site, Stream stream) : site_(site), stream_(std::move(stream)) {}

    void run() {
        if (!stream_.has_input_within(config_->serve.login_time, site_.closing)) return;
        try {
            request_ = reader_.read_head();
            site_.tosser.catch_up();
            config_ = site_.tosser.config();
            stream_.set_limits(config_->serve.idle_time);
            route();
        } catch (const HttpRefusal& refusal) {
            if (session_) site_.note(*session_, fmt::format("{} {}", refusal.status, refusal.what()));
            send(plain_response(refusal.status, refusal.what()));
        } catch (const core::TryLater& error) {
            // The cause names our paths, so only the log has it.
            if (session_) site_.note(*session_, fmt::format("503 {}", error.what()));
            if (!has_answered_) send(plain_response(503, "The hub is busy or in trouble; try again later."));
        } catch (const LineBroken& error) {
            if (session_) site_.note(*session_, fmt::format("the call broke off ({})", error.what()));
            return;
        }
        // Closing with a body unread would reset the connection, and could take the answer with it.
        stream_.finish_writing();
        stream_.is_closed_within(std::chrono::seconds(2));
    }

private:
    void send(const HttpResponse& response) {
        stream_.write(response_head(response.status, response.headers, response.body.size()) +
                      (request_.method == "HEAD" ? "" : response.body));
    }

    void route() {
        std::string_view query = request_.target;
        const std::string_view path = core::take_until(query, '?');
        const auto credentials = parse_basic_credentials(request_.header("Authorization"));
        if (core::iequals(path, "/qwk.ssjs")) return carry_mail(credentials, receipt_in(query));
        if (!config_->serve.has_console()) throw HttpRefusal(404, "There is nothing here but /qwk.ssjs.");
        send(console_page(credentials));
    }

    void carry_mail(const std::optional<Credentials>& credentials, std::optional<std::string_view> receipt) {
        if (!credentials) throw HttpRefusal(403, "Send your link's name and password as Basic credentials.");
        if (!stream_.is_secure() && site_.needs_tls(credentials->user)) throw HttpRefusal(403, "Use HTTPS.");
        session_ = site_.log_in(credentials->user, credentials->password, stream_, "http");
        if (!session_) throw HttpRefusal(403, "Login incorrect.");
        if (request_.method == "GET")
            download(*session_);
        else if (request_.method != "POST")
            send(with_header(plain_response(405, "Use GET or POST."), "Allow", "GET, POST"));
        else if (receipt)
            take_receipt(*session_, core::parse_number<std::uint64_t>(*receipt));
        else
            upload(*session_);
    }

    void upload(const Session& session) {
        IncomingPacket packet = session.mailbox.receive();
        reader_.read_body(packet, config_->serve.max_upload_bytes);
        if (packet.size() == 0) throw HttpRefusal(500, "The body is empty; send the packet as the body.");
        site_.accept(session, packet);
        send(plain_response(200, "The packet is stored."));
    }

    void download(const Session& session) {
        std::optional<Offer> offer = site_.offer(session);
        if (!offer) return send({204, {{"Cache-Control", "no-store"}}});
        offer->handover.note_offered(offer->packet);
        const HttpHeaders headers{
            {"Content-Type", "application/octet-stream"},
            {"Content-Disposition", fmt::format("attachment; filename=\"{}\"", session.mailbox.outgoing_name())},
            {"Cache-Control", "no-store"}};
        has_answered_ = true;
        stream_.write(response_head(200, headers, offer->packet.size()));
        stream_.write(offer->packet);
    }

    void take_receipt(const Session& session, std::optional<std::uint64_t> size) {
        Handover handover = site_.await_handover(session);
        std::optional<core::File> packet = handover.open_packet();
        if (!packet || size != packet->size() || !handover.was_offered(*packet))
            throw HttpRefusal(400, "No packet of that size was sent and is waiting for its receipt.");
        Offer offer{std::move(handover), std::move(*packet)};
        site_.confirm(session, offer);
        send({204});
    }

    HttpResponse console_page(const std::optional<Credentials>& credentials) {
        if (!stream_.is_secure() && config_->serve.require_tls) throw HttpRefusal(403, "Use HTTPS.");
        if (!credentials || !site_.log_in_as_admin(credentials->user, credentials->password, stream_))
            return with_header(plain_response(401, "Log in as admin."), "WWW-Authenticate",
                               "Basic realm=\"qwkhub\", charset=\"UTF-8\"");
        // A page would show the hub as the old configuration has it.
        if (site_.tosser.is_behind()) throw core::TryLater("the changed configuration has not been taken in yet");
        core::Buffer body(config_->paths.scratch);
        reader_.read_body(body, longest_form);
        request_.body = body.take().read(0, longest_form);
        return site_.console(request_, site_);
    }

    Site& site_;
    std::shared_ptr<const hub::Config> config_ = site_.tosser.config();
    Stream stream_;
    HttpReader reader_{stream_};
    HttpRequest request_;
    std::optional<Session> session_;
    bool has_answered_ = false;
};

}  // namespace

void answer_http(Site& site, Stream stream) {
    HttpCall(site, std::move(stream)).run();
}

}  // namespace net
