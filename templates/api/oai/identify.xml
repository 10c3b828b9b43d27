{% extends "api/oai/envelope.xml" %}
{% block answer %}
  <repositoryName>{{ name }}</repositoryName>
  <baseURL>{{ base_url }}</baseURL>
  <protocolVersion>2.0</protocolVersion>
  <adminEmail>{{ email }}</adminEmail>
  <earliestDatestamp>{% firstof earliest.text now.text %}</earliestDatestamp>
  <deletedRecord>persistent</deletedRecord>
  <granularity>YYYY-MM-DDThh:mm:ssZ</granularity>
{% endblock %}
