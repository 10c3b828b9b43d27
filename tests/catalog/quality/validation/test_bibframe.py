import pytest

from catalog.models.profiles import ProfileUse, StoredProfile
from catalog.profiles import bibframe_requirements
from catalog.profiles.cells import number_rows
from catalog.quality.validation import profile_upload
from tests.catalog.records import BOOK, load

from .conftest import text_of, upload

OURS = """\
shapeID,target,propertyID,propertyLabel,mandatory,severity,valueShape
my:Print,bf:Print ; bf:Electronic,bf:dimensions,Size,true,Warning ,
,,bf:identifiedBy,Number,true,Violation,my:Number
my:Number,,bf:qualifier,Binding,true,Violation,
"""


def checked(client, record, query=""):
    return text_of(client.get(f"{record.get_absolute_url()}/check{query}"))


def test_a_book_is_checked_against_the_groups_requirements_out_of_the_box(signed_in, book):
    said = checked(signed_in, book["instance"])
    assert "Violation “Mode of issuance” is missing." in said
    assert "Warning “Subject” is missing." in said
    # These are there only once the record is written as BIBFRAME.
    assert not [
        each for each in ("Carrier type", "Content type", "Main title", "Contributor") if each in said
    ]


def test_a_serial_is_held_to_the_table_for_serials(signed_in, team):
    serial = load(BOOK.replace("bf:Text", "bf:Text, bf:Serial"), team)["work"]
    assert "First issue" in checked(signed_in, serial)
    assert "First issue" not in checked(signed_in, serial, "?against=monographs")


def test_a_record_that_the_tables_do_not_cover_is_not_passed_in_silence(signed_in, team):
    work = load(BOOK.replace("bf:Text", "bf:Cartography"), team)["work"]
    assert "This Work is not marked as such" in checked(signed_in, work)


def test_uploaded_tables_with_targets_check_bibframe_and_cannot_drive_the_form(admin, book):
    url = upload(admin, OURS).url
    said = checked(admin, book["instance"], f"?against={StoredProfile.objects.get().pk}")
    assert "Warning “Size” is missing." in said
    assert "Violation ISBN: “Binding” is missing." in said
    assert admin.post(f"{url}put-in-force").status_code == 404


@pytest.mark.parametrize(
    ("name", "folder"), [("monographs", "Monograph_DCTAP"), ("serials", "Serials_DCTAP")]
)
def test_the_groups_own_tables_ask_just_what_ours_does(db, reference_data, name, folder):
    def facts(required):
        pairs = ((each.target, each.field) for each in required)
        return {
            (target, f.predicate, f.mandatory, f.repeatable, f.is_warning, f.takes) for target, f in pairs
        }

    paths = (reference_data / "profiles" / "dctap" / folder).iterdir()
    table, use = profile_upload.parse_upload([(each.name, each.read_bytes()) for each in paths], None)
    assert use is ProfileUse.BIBFRAME
    assert facts(bibframe_requirements.parse_requirements(number_rows(table))) == facts(
        bibframe_requirements.built_in_requirements(name)
    )
