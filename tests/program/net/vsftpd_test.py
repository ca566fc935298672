"""`poll` against Debian's vsftpd."""

from calls import noise, subjects
from fixture import files_in
from poll_hub import PollTest, uplink
from server import make_certificate
from vsftpd import Vsftpd, needs_vsftpd
from wire_qwk import Message, qwk


@needs_vsftpd
class AgainstVsftpd(PollTest):
    def calling(self, host, **keys):
        return self.alpha(uplink(host.url, login="ftp", **keys))

    def test_twenty_calls_with_tls_all_succeed_though_it_insists_on_session_reuse(self):
        certificate = make_certificate(self.alpha())
        host = Vsftpd(self, certificate)
        alpha = self.calling(host, drop_box=True, ca_file=certificate["tls_certificate"])
        expected = []
        for number in range(20):
            expected += [f"Up {number}", f"Down {number}"]
            alpha.post(expected[-2], noise(2000))
            (host.folder / "MYHUB.QWK").write_bytes(qwk("MYHUB", [Message(subject=expected[-1])]))
            alpha.run("poll")
            (sent,) = files_in(host.folder)
            self.assertEqual((sent.name, subjects(sent.read_bytes())), ("MYHUB.REP", expected[-2:-1]))
            sent.unlink()
        self.assertEqual(self.received(alpha), expected)

    def test_a_refusal_to_download_is_an_error_and_no_file_is_none(self):
        alpha = self.calling(Vsftpd(self))
        alpha.run("poll")
        self.assertIn("no new mail", alpha.log())
        for drop_box in (False, True):
            alpha = self.calling(Vsftpd(self, download_enable="NO"), drop_box=drop_box)
            self.assertIn("550 Permission denied", alpha.run("poll", status=75).err)
            self.assertIn("allow downloads", alpha.run("status").out)

    def test_a_file_in_a_drop_box_that_it_will_not_open_is_an_error(self):
        host = Vsftpd(self, anon_world_readable_only="YES")
        (host.folder / "MYHUB.QWK").write_bytes(qwk("MYHUB", [Message()]))
        (host.folder / "MYHUB.QWK").chmod(0o600)
        self.assertIn("though the file is there", self.calling(host, drop_box=True).run("poll", status=75).err)
