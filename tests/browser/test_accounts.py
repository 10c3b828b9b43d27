from django.urls import reverse
from playwright.sync_api import expect

from accounts.models import Role, User
from tests.conftest import PASSWORD


def test_an_invited_colleague_joins_a_new_team(page, sign_in, administrator):
    sign_in(page, administrator)
    page.goto(reverse("accounts:teams"))
    page.get_by_label("Team name").fill("Maps")
    page.get_by_role("button", name="Add team").click()
    expect(page.get_by_role("link", name="Maps")).to_be_visible()

    page.goto(reverse("accounts:people"))
    page.get_by_role("link", name="Invite somebody").click()
    page.get_by_label("Username").fill("newcomer")
    page.get_by_role("checkbox", name="Maps").check()
    page.get_by_role("button", name="Make invitation link").click()
    link = page.get_by_label("Invitation link").input_value()

    page.context.clear_cookies()
    page.goto(link)
    page.get_by_label("New password").fill(PASSWORD)
    page.get_by_label("Type it again").fill(PASSWORD)
    page.get_by_role("button", name="Set password").click()
    expect(page.get_by_text("Your password is set, and you are signed in.")).to_be_visible()

    newcomer = User.objects.get(username="newcomer")
    assert newcomer.role == Role.CATALOGUER
    assert [team.name for team in newcomer.teams.all()] == ["Cataloguing", "Maps"]
