"""Reading a page of results."""

from tests.catalog.forms import dom


def results(client, query="", **more):
    return dom(client.get("/search", {"q": query, **more}))


def names_in(page):
    return page.xpath("//ul[@class='cards ruled']/li/div//span[@class='card-name']//bdi/text()")


def found(client, query="", **more):
    return names_in(results(client, query, **more))


def facet(page, name):
    """The count beside each value."""
    links = page.xpath(f"//section[@id='by-{name}']//a[bdi]")
    return {link.findtext("bdi"): link.findtext("span") for link in links}
