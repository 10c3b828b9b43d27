{% extends "api/oai/envelope.xml" %}
{% block answer %}{% for prefix, format in formats.items %}
  <metadataFormat>
    <metadataPrefix>{{ prefix }}</metadataPrefix>
    <schema>{{ format.schema }}</schema>
    <metadataNamespace>{{ format.namespace }}</metadataNamespace>
  </metadataFormat>{% endfor %}
{% endblock %}
