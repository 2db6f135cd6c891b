"""The one place that names the release. CMakeLists.txt and pyproject.toml read it."""

VERSION = "1.2.0"
DATE = "2026-12-21"
