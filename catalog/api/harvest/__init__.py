"""What harvesters follow: the change feed, OAI-PMH, the sitemap and VoID."""
