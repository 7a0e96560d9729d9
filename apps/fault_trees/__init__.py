"""Fault trees and event trees: the model, and its editors."""
