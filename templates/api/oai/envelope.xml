<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.openarchives.org/OAI/2.0/ http://www.openarchives.org/OAI/2.0/OAI-PMH.xsd">
<responseDate>{{ now.text }}</responseDate>
<request{% for name, value in arguments.items %} {{ name }}="{{ value }}"{% endfor %}>{{ base_url }}</request>
{% block outcome %}<{{ arguments.verb }}>{% block answer %}{% endblock %}</{{ arguments.verb }}>{% endblock %}
</OAI-PMH>
