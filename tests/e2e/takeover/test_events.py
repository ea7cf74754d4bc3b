"""Subscriptions, as python3-cups and a plain IPP client use them."""

import time

from support.cups_clients import CupsClients
from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf
from support.ipp import ABORTED, COMPLETED, PROCESSING, record

PDF = numbered_pdf(1)
SUBSCRIPTION, EVENT = 6, 7


def template(*events, lease=None, method=b"ippget"):
    group = bytes([SUBSCRIPTION]) + record(0x44, "notify-pull-method", method)
    group += b"".join(
        record(0x44, "" if at else "notify-events", name.encode()) for at, name in enumerate(events)
    )
    return group + (record(0x21, "notify-lease-duration", lease.to_bytes(4, "big")) if lease else b"")


def ask(client, operation, groups, attributes=None, document=b""):
    return client.post(client.message(operation, attributes)[:-1] + groups + b"\3" + document)


def subscribe(client, *events, **more):
    return ask(client, "Create-Printer-Subscriptions", template(*events, **more)).groups[-1][
        "notify-subscription-id"
    ]


def fetch(client, subscription, first=1):
    reply = client.call(
        "Get-Notifications", {"notify-subscription-ids": subscription, "notify-sequence-numbers": first}
    )
    return reply, [group for group in reply.groups if group.tag == EVENT]


def test_python3_cups_follows_a_job_and_a_queue(quired, tmp_path):
    daemon = quired()
    cups = CupsClients(daemon.port, tmp_path)
    number = int(cups.python("print(server.createSubscription('/', events=['all'], lease_duration=60))"))
    daemon.print(PDF)
    daemon.quire("pause", "office")
    assert daemon.reload(OFFICE + '[queue.new]\ndevice = "dir:out"') and daemon.reload(OFFICE)
    events = cups.python(
        f"print(*(each['notify-subscribed-event'] for each in server.getNotifications([{number}])['events']))"
    ).split()
    wanted = ["job-created", "job-completed", "printer-stopped", "printer-added", "printer-deleted"]
    assert [event for event in events if event in wanted] == wanted and "printer-state-changed" in events
    listing = (
        f"server.renewSubscription({number}, 90); "
        "print(server.getSubscriptions('/')[0]['notify-lease-duration'])"
    )
    assert cups.python(listing + f"; server.cancelSubscription({number})") == "90\n"
    assert fetch(daemon.client(), number)[0].status == "not-found"


def test_a_subscription_that_comes_with_its_job_ends_with_it(quired):
    client = (daemon := quired()).client()
    reply = ask(client, "Print-Job", template("job-state-changed") + template(method=b"mail"), document=PDF)
    made, refused = reply.groups[-2:]
    assert reply.status == "0x3" and refused["notify-status-code"] == 0x40B
    daemon.wait(reply.id)
    daemon.print(PDF)
    answer, events = fetch(client, made["notify-subscription-id"])
    assert answer.status == "0x7" and {event["notify-job-id"] for event in events} == {reply.id}
    assert [event["job-state"] for event in events[-2:]] == [PROCESSING, COMPLETED]
    assert [event["notify-sequence-number"] for event in events] == list(range(1, len(events) + 1))
    assert len(fetch(client, made["notify-subscription-id"], len(events))[1]) == 1


def test_events_show_no_more_than_the_job_list(quired):
    daemon = quired(OFFICE + '[queue.board]\ndevice = "dir:out"\nrequire_tls = true', 'admins = ["ada"]')
    server = {"printer-uri": "ipp://localhost/"}
    clients = [
        daemon.client(),
        daemon.client(user="bob"),
        daemon.client(tls=True, login=daemon.add_user("ada")),
    ]
    numbers = [
        ask(client, "Create-Printer-Subscriptions", template("job-completed"), server).groups[-1][
            "notify-subscription-id"
        ]
        for client in clients
    ]
    assert (
        daemon.wait(daemon.client(tls=True).print(b"%!\n(Salary) nonsense", title="Salaries").id)["job-state"]
        == ABORTED
    )
    daemon.wait(daemon.client("board", tls=True).print(PDF, title="Merger").id)
    alice, bob, ada = (fetch(client, number)[1] for client, number in zip(clients, numbers))
    assert [[event["job-name"] for event in each] for each in (alice, bob, ada)] == [
        ["Salaries"],
        ["(private)"],
        ["Salaries", "Merger"],
    ]
    assert "nonsense" in alice[0]["notify-text"] and "nonsense" not in bob[0]["notify-text"]
    assert fetch(clients[1], numbers[0])[0].status == "not-authorized"
    assert fetch(daemon.client(user="ada", tls=True), numbers[2])[0].status == "http-401"
    assert [
        group["notify-subscription-id"] for group in clients[1].call("Get-Subscriptions", server).groups[1:]
    ] == [numbers[1]]


def test_subscriptions_are_limited_in_number_and_lease(quired):
    daemon = quired()
    client = daemon.client()
    assert (
        ask(client, "Create-Printer-Subscriptions", template(lease=10**9)).groups[-1][
            "notify-lease-duration"
        ]
        == 86400
    )
    for _ in range(98):
        subscribe(client)
    short = subscribe(client, lease=1)
    refusal = ask(client, "Create-Printer-Subscriptions", template())
    assert refusal.status == "0x414" and refusal.groups[-1]["notify-status-code"] == 0x415
    assert subscribe(daemon.client(source="127.0.0.2"))
    time.sleep(2.1)
    assert fetch(client, short)[0].status == "not-found" and subscribe(client)
