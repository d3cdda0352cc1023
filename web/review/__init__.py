"""The review of a chart: a kept document, what corrections make of it, and the routes of its view."""
