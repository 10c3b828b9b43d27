{% extends "api/oai/envelope.xml" %}
{% block outcome %}<error code="{{ error.code }}">{{ error }}</error>{% endblock %}
