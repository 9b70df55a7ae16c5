"""What the Data page shows in a browser."""


def says(visitor, words):
    """Wait until the page shows these words."""
    visitor.until(lambda: words in visitor.text())
    return visitor


def count(visitor, label):
    """The number that the page shows under a label, such as "Towers"."""
    metric = visitor.page.get_by_test_id("stMetric").filter(has_text=label)
    return int(metric.get_by_test_id("stMetricValue").inner_text().replace(",", ""))
