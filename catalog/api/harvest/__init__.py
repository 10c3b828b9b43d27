"""The change feed, the sitemap, robots.txt and the VoID description, for harvesters and crawlers."""
