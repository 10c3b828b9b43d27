{% extends "api/oai/envelope.xml" %}
{% block answer %}{% for spec, name in sets.items %}
  <set><setSpec>{{ spec }}</setSpec><setName>{{ name }}</setName></set>{% endfor %}
{% endblock %}
