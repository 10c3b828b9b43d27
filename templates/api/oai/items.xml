{% extends "api/oai/envelope.xml" %}
{% block answer %}{% for item in items %}
{% if not headers_only %}<record>{% endif %}<header{% if item.instance.deleted %} status="deleted"{% endif %}>
  <identifier>{{ item.identifier }}</identifier>
  <datestamp>{{ item.datestamp }}</datestamp>
  <setSpec>{{ item.set_spec }}</setSpec>
</header>{% if item.metadata %}<metadata>{{ item.metadata|safe }}</metadata>{% endif %}{% if not headers_only %}</record>{% endif %}{% endfor %}
{% if rest or is_resumed %}<resumptionToken>{{ rest.token }}</resumptionToken>{% endif %}
{% endblock %}
