"""What pyproject.toml cannot say: the bundled grammars and the optional compiled loop."""

from setuptools import find_packages, setup

setup(
    packages=[*find_packages(include=["morphkit*"]), "morphkit.grammars"],
    package_dir={"morphkit.grammars": "grammars"},
    package_data={
        "": ["py.typed", "*.yaml", "*.tsv", "*.txt", "*.json", "*.sql", "templates/*"],
    },
)
