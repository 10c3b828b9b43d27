from tests.catalog.forms import Form, dom


def test_a_new_book_is_offered_the_work_and_the_agent_that_it_repeats(signed_in, book):
    form = Form(signed_in, "/new/book")
    assert form.post("/editor/duplicates").status_code == 204
    form.type("Title", "The Walden", "Work")
    form.type("Agent", "Henry David Thoreau", "Work")
    warning = dom(form.post("/editor/duplicates"))
    assert warning.xpath("//*[@class='reason']/text()") == ["Same title and agent", "Same name"]
    assert f"{book['work'].get_absolute_url()}/add" in warning.xpath("//a/@href")
    [shown] = warning.xpath("//input/@value")
    assert form.post("/editor/duplicates", **{"duplicates-shown": shown}).status_code == 204


def test_editing_a_record_warns_of_nothing(signed_in, twins):
    assert Form.editing(signed_in, twins["instance"]).post("/editor/duplicates").status_code == 204


def test_the_other_record_is_chosen_from_likely_duplicates_or_by_search(signed_in, twins):
    def offered(record, query=""):
        page = dom(signed_in.get(f"{record.get_absolute_url()}/merge", {"q": query}))
        return [each.rpartition("/")[2] for each in page.xpath("//a[.='Preview the merge']/@href")]

    assert offered(twins["instance"]) == [twins["instance2"].id]
    assert offered(twins["work"]) == []
    assert offered(twins["work"], "thoreau") == [twins["work2"].id]
