"""Print pip's constraints for the lowest versions that settings.ini allows."""

from configparser import ConfigParser
from pathlib import Path


def oldest():
    settings = ConfigParser()
    settings.read_string((Path(__file__).parents[1] / "settings.ini").read_text("utf-8"))
    return [line.replace(">=", "==") for line in settings["DEFAULT"]["requirements"].split()]


if __name__ == "__main__":
    print(*oldest(), sep="\n")
