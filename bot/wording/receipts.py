"""A receipt as a draft in the chat, or why it could not be read."""

from collections.abc import Iterator

from markupsafe import Markup, escape

from bot.basics.i18n import _, plain
from bot.basics.text import clip
from bot.conversation.replies import Action, Keyboard, Open, Press, Reply
from bot.conversation.scans import Scan
from bot.drafts.draft import Draft
from bot.groups.group import Group
from bot.operations import previewing, receipt_drafts
from bot.wording import bills
from bot.wording.layout import Page, bold, lines, listed, names, rows, some
from bot.wording.money import day, full_day, money, signed
from core.money import Money
from core.splits import Item

CAMERA = "📷"
PAGE_SIZE = 12
_LABEL = 18  # letters of an item's name that fit on half a row


def asking(name: str, cause: Markup) -> Markup:
    question = _("How much was it? Reply to me with, say, <code>60 pizza</code>")
    return Markup("/split ({}): {} {} {}").format(name, CAMERA, cause, question)


def drafted(group: Group, scan: Scan, page_number: int = 1) -> Reply:
    draft = receipt_drafts.draft_of(group, scan)
    assert draft.bill is not None
    page = Page(page_number, len(draft.bill.items), PAGE_SIZE)
    shown = list(enumerate(draft.bill.items))[page.start : page.stop]
    text = lines(
        Markup("{} {}").format(CAMERA, bold(heading(scan))),
        paid(group, draft),
        _("Tick what you had:") if shown else None,
        *(_item(group, draft, place, item) for place, item in shown),
        *remarks(group, draft),
        _(
            "Nothing is saved until {name} confirms. For another total, reply with it.",
            name=scan.sender.name,
        ),
    )
    ticks = [
        Press(
            Markup("{}. {}").format(place + 1, clip(item.name, _LABEL)),
            Action.TICK_ITEM,
            (scan.id, place),
        )
        for place, item in shown
    ]
    return Reply(text, [*rows(ticks, 2), _turns(scan, page), *_decisions(group, scan, draft)])


def heading(scan: Scan) -> Markup:
    return Markup(" · ").join([scan.note or _("Receipt"), full_day(scan.choices.days[0])])


def paid(group: Group, draft: Draft) -> Markup:
    assert draft.bill is not None
    payers = names(group, (part.member for part in draft.bill.payers))
    text = _("{names} paid {amount}", names=payers, amount=money(group, draft.money))
    return Markup("{} ({})").format(text, money(group, draft.original)) if draft.original else text


def remarks(group: Group, draft: Draft) -> Iterator[Markup]:
    """What is spread, what nobody has claimed, and what it all comes to."""
    assert draft.bill is not None
    if extras := [
        Markup("{} {}").format(each.name, signed(group, Money(each.amount, draft.currency)))
        for each in bills.extras_of(draft.bill, draft.money.amount)
    ]:
        yield _("In proportion: {extras}", extras=some(extras))
    if free := [item for item in draft.bill.items if not item.parts]:
        is_all = len(free) == len(draft.bill.items)
        yield _(
            "Not ticked, and so shared by {names}: {items}",
            names=names(group, (part.member for part in draft.bill.sharers)),
            items=_("everything") if is_all else some([clip(each.name, _LABEL) for each in free]),
        )
    shares = previewing.shares(group, draft).items()
    yield bills.spelt(group, [(group.name(member), x) for member, x in shares], draft.money)


def alternatives(group: Group, scan: Scan) -> list[dict[str, Markup]]:
    """The other totals, currencies and days: each one's label, by its key."""
    own, key = scan.choices, receipt_drafts.option_key
    code = own.currencies[0]
    others = own.totals if own.charged else own.totals[1:]
    totals = {key(x): Money(receipt_drafts.minor(group, x, code), code) for x in others}
    return [
        {name: _("Total {amount}", amount=money(group, total)) for name, total in totals.items()},
        {key(each): _("In {code}", code=each) for each in own.currencies[1:] if not own.charged}
        | {
            key(each): _("Today") if each == group.today else escape(day(each))
            for each in own.days[1:]
        },
    ]


def _item(group: Group, draft: Draft, place: int, item: Item) -> Markup:
    price = money(group, Money(item.amount, draft.currency))
    line = Markup("{}. {} {}").format(place + 1, item.name, price)
    who = clip(plain(listed(group.name(part.member) for part in item.parts)), 120)
    return Markup("{}: {}").format(line, bold(who)) if who else line


def _turns(scan: Scan, page: Page) -> list[Press]:
    turns = ((_("‹ Back"), page.number - 1), (_("More ›"), page.number + 1))
    return [
        Press(label, Action.SCAN_PAGE, (scan.id, n)) for label, n in turns if 0 < n <= page.count
    ]


def _decisions(group: Group, scan: Scan, draft: Draft) -> Keyboard:
    save = _("Save {amount}", amount=money(group, draft.money))
    return [
        *(
            [Press(label, Action.CHOOSE, (scan.id, key)) for key, label in options.items()]
            for options in alternatives(group, scan)
        ),
        [
            Press(save, Action.SAVE_SCAN, (scan.id, receipt_drafts.mark(group, scan))),
            Press(_("Cancel"), Action.DROP_SCAN, (scan.id,)),
            Open(_("Open"), f"r{scan.id}"),
        ],
    ]
