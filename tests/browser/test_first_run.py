from tests.conftest import PASSWORD


def test_a_new_site_is_set_up_stopped_and_found_again(installation, browser):
    server = installation.serve()
    link = server.set_up_link()
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(link)
        page.get_by_label("Username").fill("first")
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_label("Type it again").fill(PASSWORD)
        page.get_by_role("button", name="Create administrator").click()
        page.wait_for_url(f"{server.url}/")
        assert page.goto(link).status == 404

        # Another command shares the database and the address, and leaves Postgres running.
        assert installation.run("resetlink", "first").stdout.startswith(f"{server.url}/accounts/password/")
        assert installation.postgres()

        server.press_ctrl_c()
        stopped = server.wait()
        assert (stopped.returncode, stopped.stderr) == (0, "")
        assert installation.postgres() is None

        # The account, its session and the key that signed it all outlive the restart.
        server = installation.serve(port=server.port)
        assert page.goto(f"{server.url}/accounts/people").status == 200
        assert page.get_by_role("cell", name="Administrator").count() == 1

    server.process.terminate()
    stopped = server.wait()
    assert (stopped.returncode, stopped.stdout, stopped.stderr) == (0, "", "")
    assert installation.postgres() is None
