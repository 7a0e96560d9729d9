"""SLIM's worksheet, with its factors, anchors and ratings."""
