"""What the tests of the delivery rules share: a hub whose links the test changes."""

from fido_hub import HUB
from fixture import HubTest


class RulesTest(HubTest):
    def hub_with(self, *links, id="MYHUB"):
        areas = [{"tag": "GENERAL", "conference": 1}, {"tag": "TECH", "conference": 2},
                 {"tag": "SECRET", "conference": 3, "restricted": True}]
        self.myhub = self.hub(id, areas=areas, links=links, hub={"addresses": [HUB]})
        return self.myhub

    def change(self, number, **keys):
        self.myhub.config["links"][number].update(keys)
        self.myhub.save()

    def legs(self, name, link):
        (trace,) = self.myhub.json("trace", name)["messages"]
        return [(leg["outcome"], leg["reason"]) for leg in trace["links"] if leg["link"] == link]
