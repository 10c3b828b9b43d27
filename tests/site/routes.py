"""Every route, with an example of each page."""

from django.urls import URLResolver, get_resolver

PAGES = """
    / /search?q=walden&role=bib:Activity&more=language /search?q=nothing+at+all
    {work} {instance} {item} {thoreau} {gone} {work}/compare {instance}/marc /teams/{team}
    /accounts/sign-in /accounts/password /accounts/password/{person}/{token} /accounts/set-up/spent
    /accounts/people /accounts/people/invite /accounts/people/{person} /accounts/teams /accounts/teams/{team}
    /new /new/agent /new/map {instance}/edit {item}/copy {instance}/add {work}/delete {work}/annotate {draft}
    /copy?q=harbor {copy}?{copy_query} {copy}/edit?{copy_query}
    {work}/derive/translation
    {item}/template /templates/{template} /templates/{template}/start
    {work}/history {work}/history/compare?from=1&to=2 {work}/revisions/1 {work}/revisions/1/alongside
    {work}/revisions/1/restore {gone}/undelete /deleted
    {work}/merge {work}/merge/{twin_id} /merges/ /merges/{merge}
    {instance}/check /manage/profiles/ {profile} {profile}preview {profile}rows/new {profile}rows/2
    /manage/vocabularies /manage/mapping/ /categories/ /categories/new/carrier
    /categories/narrow?type=http://rdaregistry.info/termList/RDACarrierType/1004
    /imports/ /imports/{finished} /imports/{previewed} /imports/{finished}/undo /export
    /cleanup/ /cleanup/texts/{legacy} /cleanup/done
    /.well-known/void /sparql /api/ /accounts/tokens
    /vocab/ /vocab/?q=disc /vocab/patterns /vocab/oa/ /vocab/bib/AudioDisc /vocab/rdam/P30156
"""
# Fragments, downloads, redirects, and what takes only a POST.
NOT_PAGES = """
    accounts:sign-out accounts:issue-link accounts:withdraw-link accounts:delete-team
    search-suggest publish:annotations accounts:revoke-token api:document api:records api:record api:nowhere
    harvest:changes harvest:change-set harvest:oai harvest:sitemap-index harvest:sitemap harvest:robots
    editor:withdraw editor:add-value editor:suggest editor:pick editor:find-field editor:find-type
    editor:add-item editor:save editor:preview editor:defaults
    lookups:search lookups:subdivide lookups:add-subdivision
    copying:template-from-editor copying:delete-template
    desk:discard desk:keep desk:abandon desk:heartbeat duplicates:check
    conformance:shapes conformance:download conformance:put-in-force conformance:copy conformance:rename
    conformance:delete conformance:rearrange
    vocab-update mappings:download mappings:remove categories:remove
    exchange:progress exchange:report exchange:start exchange:discard exchange:cancel exchange:resume
    cleanup:undo vocab:branch vocab:term-by-iri
"""


def route_names(patterns=None, namespace=""):
    names = set()
    for each in patterns or get_resolver().url_patterns:
        if not isinstance(each, URLResolver):
            names.add(f"{namespace}{each.name}")
        elif each.url_patterns:
            names |= route_names(each.url_patterns, f"{each.namespace}:" if each.namespace else namespace)
    return names
