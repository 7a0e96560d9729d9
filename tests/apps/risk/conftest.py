from tests.apps.fault_trees.conftest import tanker, trees

__all__ = ["tanker", "trees"]
