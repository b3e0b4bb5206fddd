"""Time zones as people name them: by a city, by a country, or as `UTC+3`."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from difflib import get_close_matches
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from babel import Locale
from babel.core import get_global

from bot.basics.i18n import LANGUAGES
from bot.basics.text import name_key

MAX_OFFERED = 12

# A zone is named after one city. These are big ones, and holiday places, that have none.
_CITIES = {
    "Europe/Berlin": "Munich, München, Мюнхен, Hamburg, Гамбург, Cologne, Köln, Frankfurt, "
    "Stuttgart, Düsseldorf, Leipzig",
    "Europe/Madrid": "Barcelona, Барселона, Valencia, Sevilla, Seville, Málaga, Bilbao, Mallorca",
    "Europe/Rome": "Milan, Milano, Mailand, Милан, Naples, Napoli, Turin, Florence, Venice",
    "Europe/Lisbon": "Porto, Порту",
    "Europe/London": "Manchester, Birmingham, Edinburgh, Glasgow, UK, England, Scotland",
    "Europe/Paris": "Lyon, Marseille, Nice",
    "Europe/Zurich": "Geneva, Genf, Bern, Basel",
    "Europe/Warsaw": "Kraków, Краков, Краків, Wrocław, Gdańsk",
    "Europe/Moscow": "Saint Petersburg, St Petersburg, Санкт-Петербург, Петербург, Питер, СПб, "
    "Казань, Сочи, Нижний Новгород, МСК, MSK",
    "Europe/Kyiv": "Lviv, Львів, Львов, Odesa, Одеса, Одесса, Kharkiv, Харків, Харьков, Дніпро",
    "Europe/Istanbul": "Ankara, Antalya, Анталья",
    "Asia/Kolkata": "Delhi, New Delhi, Mumbai, Bangalore, Bengaluru, Chennai, Goa, Гоа",
    "Asia/Shanghai": "Beijing, Peking, Пекин, Shenzhen",
    "Asia/Tokyo": "Osaka, Kyoto",
    "Asia/Makassar": "Bali, Бали",
    "America/New_York": "NYC, Boston, Washington, Miami, Atlanta, Philadelphia",
    "America/Chicago": "Houston, Dallas, Austin",
    "America/Los_Angeles": "San Francisco, Seattle, San Diego, Las Vegas, California",
    "America/Toronto": "Ottawa",
    "America/Sao_Paulo": "Rio de Janeiro, Rio, Brasília, Belo Horizonte, Curitiba, Porto Alegre",
    "America/Mexico_City": "CDMX, Guadalajara",
    "America/Bogota": "Medellín",
    "Africa/Johannesburg": "Cape Town",
}
# Offered for a place that we don't know. People can tell theirs by its time.
_COMMON = """America/Los_Angeles America/Mexico_City America/New_York America/Sao_Paulo
    Europe/London Europe/Berlin Europe/Kyiv Europe/Moscow Asia/Dubai Asia/Kolkata Asia/Singapore
    Australia/Sydney""".split()  # noqa: SIM905
_OFFSET = re.compile(r"(?:utc|gmt)? ?([-+−–]) ?(\d\d?)(?:[:.]?(00|30|45))?")


def meant(text: str, now: float) -> tuple[list[str], bool]:
    """The zones that a text may mean, and whether it surely means the first."""
    if offset := _OFFSET.fullmatch(text.casefold().strip()):
        found = _at_offset(offset, now)
    else:
        found = _named().get(name_key(text), [])
    if found:
        distinct = _distinct(found, now)
        return distinct, len(distinct) == 1
    close = get_close_matches(name_key(text[:60]), _named(), n=3, cutoff=0.8)
    return _distinct([*(_named()[key][0] for key in close), *_COMMON], now), False


def _at_offset(typed: re.Match[str], now: float) -> list[str]:
    """The sign in a name such as Etc/GMT-3 is the reverse of what anyone means by it."""
    sign, hours, minutes = 1 if typed[1] == "+" else -1, int(typed[2]), int(typed[3] or 0)
    if not minutes:
        name = f"Etc/GMT{-sign * hours:+}" if hours else "UTC"
        return [name] if name in available_timezones() else []
    offset, moment = sign * timedelta(hours=hours, minutes=minutes), _moment(now)
    return [zone for zone in _of_countries() if ZoneInfo(zone).utcoffset(moment) == offset]


def _distinct(zones: Iterable[str], now: float) -> list[str]:
    """One of those whose clocks agree both now and in half a year, and a well-known one if any."""
    found: dict[object, str] = {}
    moments = [_moment(now) + timedelta(days) for days in (0, 182)]
    for zone in zones:
        clocks = tuple(ZoneInfo(zone).utcoffset(moment) for moment in moments)
        if clocks not in found or (zone in _CITIES and found[clocks] not in _CITIES):
            found[clocks] = zone
    return list(found.values())[:MAX_OFFERED]


def _moment(now: float) -> datetime:
    return datetime.fromtimestamp(now, UTC)


@cache
def _of_countries() -> dict[str, str]:
    """Each zone's country. A zone's older names, and names such as CET, are not among them."""
    known, countries = available_timezones(), get_global("zone_territories")
    return {zone: countries[zone] for zone in sorted(known & countries.keys()) if "Etc" not in zone}


@cache
def _named() -> dict[str, list[str]]:
    """By `name_key`. A zone's own name counts before a city's, and that before a country's."""
    names = sorted(name for name in available_timezones() if not re.search(r"\d|localtime", name))
    countries, cities = defaultdict(list), dict[str, str]()
    for locale in map(Locale, LANGUAGES):
        for zone, country in _of_countries().items():
            countries[name_key(locale.territories.get(country, country))].append(zone)
            if city := locale.time_zones.get(zone, {}).get("city"):
                cities[name_key(city)] = zone
    cities |= {name_key(city): zone for zone, text in _CITIES.items() for city in text.split(",")}
    cities |= {name_key(name.rpartition("/")[2]): name for name in reversed(names)}
    cities |= {name_key(name): name for name in names}
    return countries | {key: [zone] for key, zone in cities.items()}
