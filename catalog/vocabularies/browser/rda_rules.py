"""Showing the mapping rule by which an RDA element is imported, and trying a rule on a value."""

from dataclasses import dataclass

from django import forms
from django.conf import settings
from django.http import QueryDict

from catalog.crosswalks import rda
from catalog.crosswalks.bibframe import from_bibframe
from catalog.crosswalks.rda.builtin import builtin_mapping
from catalog.crosswalks.rda.elements import Element, find_counterparts, find_element
from catalog.crosswalks.rda.entities import ENTITY_CLASSES
from catalog.crosswalks.rda.mapping import find_rule_warnings
from catalog.description import Literal, Node, Value, describe
from catalog.description.iris import IriResolver, is_iri, is_web_address
from catalog.description.text import clean_text, is_language_tag
from catalog.display.turtle import TurtleLines, build_statement_lines
from catalog.models import MappingSheet
from vocab.iri_variants import canonical
from vocab.terms import Vocabulary

from .term_summary import TermSummary


class RuleTrialForm(forms.Form):
    """A rule and a value to try it on."""

    value = forms.CharField(
        max_length=500,
        help_text="Text, or an IRI. To use a web address as text, put it in quotation marks.",
        widget=forms.TextInput({"dir": "auto"}),
    )
    language = forms.CharField(required=False, max_length=35, help_text="Of the text, as a tag such as en.")
    rule = forms.CharField(
        max_length=2000,
        help_text="In the Kiegel syntax. Changing it here changes no import.",
        widget=forms.Textarea({"rows": 3, "spellcheck": "false"}),
    )

    def clean_language(self) -> str:
        tag: str = self.cleaned_data["language"].lower()
        if tag and not is_language_tag(tag):
            raise forms.ValidationError(f"“{tag}” is not a language tag.")
        return tag

    def clean_rule(self) -> rda.MappingRule:
        try:
            return rda.parse_rule(self.cleaned_data["rule"])
        except rda.RuleError as error:
            raise forms.ValidationError(f"At {error}.") from None

    def parse_value(self) -> Value:
        """Return the value that was entered, as a link or a literal."""
        text = clean_text(self.cleaned_data["value"])
        iri = text.removeprefix("<").removesuffix(">")
        if is_iri(iri) and (iri != text or is_web_address(iri)):
            return Node(canonical(iri))
        unquoted = text.strip('"“”')
        return Literal(unquoted if is_web_address(unquoted) else text, self.cleaned_data["language"])


@dataclass(frozen=True, slots=True)
class RuleTrial:
    """The result of trying a rule on a value, as Turtle in both models."""

    bibframe: TurtleLines
    bibliotek_o: TurtleLines
    warnings: list[str]

    @classmethod
    def of(cls, rule: rda.MappingRule, about: Element, value: Value, vocabulary: Vocabulary) -> "RuleTrial":
        """Convert the value with the rule, by the same steps as an import."""
        row, site = rda.MappingRow(about.iri, rule.text), IriResolver(settings.BASE_URL)
        subject = describe(_class_of(about), id="#it").add(about.iri, value)
        converted = rda.from_rda([subject], rda.RdaMapping.of([row]), vocabulary)
        bibframe = build_statement_lines(converted.description, site)
        from_bibframe(converted.description, vocabulary)
        warnings = [
            *(f"At {each.place}: {each.cause}" for each in find_rule_warnings(row, rule)),
            *converted.notices,
        ]
        return cls(bibframe, build_statement_lines(converted.description, site), warnings)


@dataclass(frozen=True, slots=True)
class RuleSection:
    """The section of an RDA element's page that shows its rule and the form for trying it."""

    read_as: TermSummary | None
    """For an unconstrained element, the one whose rule is shown."""
    entry: rda.MappingEntry | None
    inherited_from: TermSummary | None
    pseudo_turtle: str
    form: RuleTrialForm
    trial: RuleTrial | None

    @classmethod
    def of(cls, iri: str, query: QueryDict, vocabulary: Vocabulary) -> "RuleSection | None":
        """Build the section, or return None unless the term is, or stands for, an RDA entity's element."""
        known = find_element(iri)
        meanings = [known] if known and known.entity else find_counterparts(iri)
        if not meanings:
            return None
        mapping = (MappingSheet.objects.in_force().mapping() or rda.RdaMapping()).over(builtin_mapping())
        about = next((each for each in meanings if mapping.entry(each.iri, each.entity)), meanings[0])
        entry = mapping.entry(about.iri, about.entity)
        rule_owner = canonical(entry.row.element) if entry else about.iri
        form = RuleTrialForm(query if "value" in query else None, initial={"rule": entry and entry.rule.text})
        return cls(
            read_as=None if about is known else TermSummary.of(about.iri, vocabulary),
            entry=entry,
            inherited_from=None if rule_owner == about.iri else TermSummary.of(rule_owner, vocabulary),
            pseudo_turtle=rda.render_pseudo_turtle(entry.rule, iri) if entry else "",
            form=form,
            trial=RuleTrial.of(form.cleaned_data["rule"], about, form.parse_value(), vocabulary)
            if form.is_valid()
            else None,
        )


def _class_of(about: Element) -> str:
    """Return the element's domain, or a class of its entity if RDA gives it none or another entity's.

    RDA does that for some deprecated elements.
    """
    classes = [rda_class for rda_class, (entity, _) in ENTITY_CLASSES.items() if entity is about.entity]
    return about.domain if about.domain in classes else classes[-1]
