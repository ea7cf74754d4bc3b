"""Who may see and do what through the API."""

import pytest

from support.api import Api
from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf
from support.ipp import COMPLETED, Client
from support.printers import in_private_net
from support.programs import run

PDF = numbered_pdf(1)
ADMINS = 'admins = ["ada"]'
HOLD = {"job-hold-until": "indefinite"}


@pytest.fixture
def daemon(quired):
    return quired(OFFICE, ADMINS)


def member(daemon, name, **options):
    return Api(daemon, **options).sign_in(*daemon.add_user(name))


def test_only_the_owner_and_administrators_see_and_change_a_job(daemon):
    ada, bob, eve = (member(daemon, name) for name in ("ada", "bob", "eve"))
    job = bob.post("jobs", PDF, title="Salaries", hold="true").ok
    assert (job["user"], job["verified"], job["state"]) == ("bob", True, "pending-held")
    daemon.client(user=None).print(PDF, HOLD, title="Salaries of nobody")
    for other, status in (Api(daemon), 401), (Api(daemon).sign_in("guest"), 401), (eve, 403):
        for path in "jobs", "jobs/1", "jobs/2", "queues", "/", "/metrics":
            assert b"Salaries" not in other.get(path).body
        assert other.get("jobs", mine="true").ok["jobs"] == []
        assert [other.post(f"jobs/1/{act}").status for act in ("cancel", "hold", "release")] == [status] * 3
    assert bob.get("jobs/1").ok["trace"] is None
    assert ada.get("jobs/1").ok["title"] == "Salaries"
    assert ada.post("jobs/1/cancel").ok["state"] == "canceled"
    assert bob.post("jobs/1/release").status == 409


def test_a_preview_belongs_to_its_session(daemon):
    maker = Api(daemon).sign_in("guest")
    place = f"previews/{maker.preview(PDF)['id']}"
    for other, status in (
        (Api(daemon), 401),
        (Api(daemon).sign_in("guest"), 404),
        (member(daemon, "ada"), 404),
    ):
        answers = other.get(place), other.get(f"{place}/body"), other.post(f"{place}/discard")
        assert [answer.status for answer in answers] == [status] * 3
    assert maker.get(f"{place}/body").body.startswith(b"RaS2")
    maker.post("session/end")
    assert list((daemon.state / "scratch").iterdir()) == []


def test_the_administrators_routes(daemon):
    callers = Api(daemon), Api(daemon).sign_in("root"), member(daemon, "bob"), member(daemon, "ada")
    for path in "audit", "audit.csv", "usage", "policy":
        assert [caller.get(path).status for caller in callers] == [401, 401, 403, 200]
    assert [caller.get("trace/7KXA-40MP-9HTC").status for caller in callers] == [401, 401, 403, 404]
    for action, status in ("pause", 200), ("resume", 200), ("sample", 202):
        assert [caller.post(f"queues/office/{action}").status for caller in callers] == [
            401,
            401,
            403,
            status,
        ]
    daemon.reload(OFFICE)
    assert callers[-1].get("audit").status == 403


def test_a_browser_is_never_asked_for_basic_credentials(daemon):
    for agent, scheme in ("curl/8", "Basic"), ("Mozilla/5.0", "Session"):
        answer = Api(daemon).request("GET", "audit.csv", headers={"User-Agent": agent})
        assert answer.headers["WWW-Authenticate"].startswith(scheme)


def test_why_a_job_failed_is_for_its_owner(daemon):
    daemon.print(b"%!PS\nsecretword")
    assert "secretword" in Api(daemon).sign_in("alice").get("jobs/1").ok["message"]
    assert b"secretword" not in Api(daemon).get("jobs").body


def test_a_change_needs_the_sessions_token_and_origin(daemon):
    bob = member(daemon, "bob")
    bob.post("jobs", PDF, hold="true")
    for headers in (
        {"Quire-CSRF": None},
        {"Quire-CSRF": Api(daemon).sign_in("eve").headers["Quire-CSRF"]},
        {"Origin": "http://other.example"},
        {"Origin": f"http://127.0.0.1:{daemon.port + 1}"},
        {"Origin": "null"},
    ):
        assert bob.request("POST", "jobs/1/cancel", headers=headers).status == 403
    assert Api(daemon).request("POST", "session", {"name": "eve"}, {"Quire-CSRF": None}).status == 403
    assert "Access-Control-Allow-Origin" not in bob.request("OPTIONS", "jobs/1/cancel").headers
    assert bob.get("jobs/1/cancel").status == 404
    assert bob.get("jobs/1").ok["state"] == "pending-held"


def test_a_session_ends_with_its_account_its_password_or_a_sign_out(daemon):
    ada, bob, cy = (member(daemon, name) for name in ("ada", "bob", "cy"))
    guest = Api(daemon).sign_in("di")
    daemon.quire("user", "remove", "ada")
    daemon.quire("user", "password", "bob", input="another secret\n")
    cy.post("session/end")
    daemon.add_user("di")
    assert [each.get("session").ok["user"] for each in (ada, bob, cy, guest)] == [None] * 4
    assert Api(daemon).post("session", {"name": "DI"}).status == 401


def test_with_pam_there_are_no_guests(daemon):
    guest = Api(daemon).sign_in("eve")
    daemon.reload(OFFICE, 'pam_service = "quire"')
    assert guest.get("session").ok["user"] is None
    assert guest.post("session", {"name": "eve"}).status == 401


def test_failed_sign_ins_share_ipps_limit(daemon):
    login = daemon.add_user("bob")
    statuses = [Api(daemon).post("session", {"name": "bob", "password": "guess"}).status for _ in range(6)]
    assert statuses == [401] * 5 + [429]
    assert daemon.client(tls=True, login=login).print(PDF).status == "http-429"


@in_private_net
def test_from_afar_a_password_needs_tls(quired):
    run("ip", "address", "add", "10.9.8.7/32", "dev", "lo")
    daemon = quired(server='listen = ["*:8631"]')
    name, password = daemon.add_user("bob")
    plain = Api(daemon, host="10.9.8.7")
    assert plain.get("session").ok["private"] is False
    assert plain.post("session", {"name": name, "password": password}).status == 426
    assert Api(daemon, host="10.9.8.7", login=(name, password)).get("jobs").status == 426
    plain.headers = Api(daemon).sign_in(name, password).headers
    assert plain.get("session").ok["user"] is None
    answer = Api(daemon, tls=True, host="10.9.8.7").post("session", {"name": name, "password": password})
    assert {"HttpOnly", "SameSite=Strict", "Secure"} <= set(answer.headers["Set-Cookie"].split("; "))


def test_a_queues_rules_hold_for_jobs_and_previews(quired):
    daemon = quired(OFFICE + 'require_tls = true\nverify_by = ["password"]\nallow_users = ["bob"]')
    login = daemon.add_user("bob")
    bob, plain = Api(daemon, tls=True, login=login), Api(daemon, login=login)
    callers = Api(daemon, tls=True).sign_in("guest"), member(daemon, "eve", tls=True), plain, bob
    for path, taken in ("jobs", 201), ("previews", 202):
        assert [caller.post(path, PDF).status for caller in callers] == [401, 403, 426, taken]
    assert (plain.get("jobs").ok["total"], plain.get("jobs/1").status) == (0, 426)
    assert bob.get("jobs").ok["total"] == 1


def test_a_locked_job_needs_a_sign_in_or_its_password(quired):
    daemon = quired(OFFICE + "secure_release = true")
    daemon.client().print(PDF)
    daemon.client().call("Print-Job", {"job-password": b"1234", "job-password-encryption": "none"}, None, PDF)
    assert Api(daemon).sign_in("alice").post("jobs/1/release").status == 401
    assert Api(daemon).post("jobs/1/release", {"password": "1234"}).status == 401
    assert member(daemon, "alice").post("jobs/1/release").ok["verified"]
    assert Api(daemon).post("jobs/2/release", {"password": "4321"}).status == 403
    assert Api(daemon).post("jobs/2/release", {"password": "1234"}).ok["title"] is None
    assert [daemon.wait(job)["job-state"] for job in (1, 2)] == [COMPLETED] * 2


def test_a_personal_url(daemon):
    assert Api(daemon).sign_in("guest").post("personal-url").status == 401
    bob = member(daemon, "bob")
    url = bob.post("personal-url").ok["urls"]["office"]
    phone = Client(daemon.port, url.split(str(daemon.port), 1)[1], user="mobile", tls=True)
    assert bob.get(f"jobs/{phone.print(PDF).id}").ok["mine"]
    assert list(bob.get("personal-url").ok) == ["created"]
    assert bob.post("personal-url/revoke").ok["created"] is None
    assert phone.print(PDF).status == "not-found"


def test_the_page_is_guarded_and_escaped(quired):
    visitor = Api(quired(OFFICE + 'description = "<b>Hall</b>"'))
    page = visitor.get("/")
    policy = page.headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy
    assert b"Hall" in page.body and b"<b>" not in page.body
    assert visitor.get("/console/../CMakeLists.txt").status == 404
