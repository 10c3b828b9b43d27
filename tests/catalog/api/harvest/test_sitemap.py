"""The sitemap, and robots.txt, which links to it."""

from catalog.api.harvest import sitemap

from .harvester import delete, edit, shelf, xml


def test_the_sitemap_lists_each_live_record_once_in_bounded_files(
    client, settings, cataloguer, team, monkeypatch
):
    monkeypatch.setattr(sitemap, "CHANGES_PER_FILE", 2)
    gone, *kept = shelf(5, team)
    for _ in range(3):
        edit(kept[0], cataloguer)
    delete(gone, cataloguer)
    files = [xml(client.get(each)) for each in xml(client.get("/sitemap.xml"))("//s:sitemap/s:loc/text()")]
    listed = [each for file in files for each in file("//s:url[s:lastmod]/s:loc/text()")]
    assert sorted(listed) == sorted(settings.BASE_URL + each.get_absolute_url() for each in kept)
    assert {file("count(//s:lastmod)") for file in files} <= {1, 2}
    assert [client.get(f"/sitemap-{n}.xml").status_code for n in (0, 4, 10**30)] == [404] * 3


def test_an_empty_catalogs_sitemap_has_the_home_page(db, client, settings):
    [file] = xml(client.get("/sitemap.xml"))("//s:loc/text()")
    assert xml(client.get(file))("//s:loc/text()") == [f"{settings.BASE_URL}/"]


def test_robots_are_led_to_the_sitemap(db, client, settings):
    assert f"Sitemap: {settings.BASE_URL}/sitemap.xml" in client.get("/robots.txt").text.splitlines()
