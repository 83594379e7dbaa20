"""The searches behind `auto`. Most walk the graph whose nodes count the units made."""
