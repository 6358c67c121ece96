"""Tools for the tests and benchmarks: real servers, browsers and visitors."""
