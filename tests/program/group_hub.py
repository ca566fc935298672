"""Hubs in GroupMail's roles, and group files laid out by hand, for the GroupMail tests."""

import os
import time

import wire_fido
import wire_qwk
from fixture import HubTest, fido_link, files_in, node
from wire_soup import archive

NOW = int(time.time())


def group_post(subject, **keys):
    return wire_fido.echomail(None, f"About {subject}.", subject=subject, seen_by="", path="", **keys)


def group_packet(*subjects):
    return wire_fido.packet("21:1/1", "21:1/1", [group_post(subject) for subject in subjects], kind="2")


def group_file(*subjects):
    return archive({"22081500.PKT": group_packet(*subjects)})


def stamp(path):
    return int(path.stat().st_mtime)


def place(hub, name, content, when, folder="group/inbound"):
    path = hub.write(f"{folder}/{name}", content)
    os.utime(path, (when, when))
    return path


def held_files(hub):
    return {path.name: stamp(path) for path in files_in(hub / "group/holding")}


def at_node(hub, name="ALPHA"):
    data = hub.download(name)
    return [message.subject for message in wire_qwk.parse(data).messages] if data else []


class GroupTest(HubTest):
    def group_hub(self, id, address, group, links, area=None, **sections):
        return self.hub(id, areas=[{"tag": "CHAT", "conference": 1, "groupmail": {"id": "SAMPLE", **group}, **(area or {})}],
                        links=links, hub={"addresses": [address]}, **sections)

    def star(self, **group):
        return self.group_hub("STAR", "21:1/1", {"top_star": True, **group}, [fido_link("middle", "21:1/2", areas=[]), node("ALPHA")])

    def member(self, area=None, paths=None, **group):
        links = [fido_link("star", "21:1/1", areas=[]), fido_link("leaf", "21:1/3", areas=[]), node("BETA")]
        return self.group_hub("MIDDLE", "21:1/2", {"uplink": "star", **group}, links, area, paths=paths or {})
