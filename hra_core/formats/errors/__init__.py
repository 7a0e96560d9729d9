"""An error worksheet, with its actions."""
