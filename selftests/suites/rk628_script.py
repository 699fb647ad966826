# SPDX-License-Identifier: GPL-2.0
"""What the driver writes to the RK628F, against the scripts of Rockchip's own drivers.

What most of these values mean is not public, so the model cannot judge them by their effect.
"""

from itertools import pairwise
from typing import NamedTuple

from lib import rk628
from lib.rk628 import HDMI, RGB
from vboard import case

# rk628_hdmirx.c, in its order
CONTROLLER = (
    *((0x30800, 0x10001F11), (0x30008, 0xA78), (0x30080, 0x21), (0x30300, 0xBFFF8011)),
    *((0x30340, 0x40), (0x300A4, 1), (0x30090, 0x14), (0x3033C, 8), (0x30804, 0x1000000)),
    *((0x30808, 1), (0x30860, 0xABCDEF01), (0x3080C, 0x30C15C), (0x30084, 0xD0C98)),
    *((0x30140, 0x10), (0x30144, 0x173A), (0x30158, 2), (0x3016C, 0x73A), (0x3017C, 4)),
    *((0x30330, 0), (0x300A8, 0x40414), (0x30094, 0x103E70), (0x30098, 0xC1C0B54)),
)
PHY_OPEN = (
    *((0xF4, 0x17), (0xF4, 0x15), (0x302C0, 0), (0x302E0, 0x18C01D2), (0x302E4, 0x3C0081)),
    *((0x302D8, 1), (0xF4, 0x11)),
)
PHY = {0x02: 0x1860, 0x03: 0x60, 0x27: 0x1C94, 0x28: 0x3713, 0x29: 0x24DA, 0x2A: 0x5492}
PHY |= {0x2B: 0x4B0D, 0x2D: 0x8C, 0x2E: 1}
# rk628_rgb.c
RGB_INPUT = ((0x58, 0x10000000), (0x5C, 0), (0x78, 0xFFFFFFFF), (0x7C, 0xFFFF5555))
# rk628_post_process.c: from limited to full range, with nothing of one colour in another
MATRIX = (
    *((0x1A0, 1196), (0x1A4, 0), (0x1A8, 1196), (0x1AC, 0), (0x1B0, 1196)),
    *((address, 2**32 - 75) for address in (0x1B4, 0x1B8, 0x1BC)),
)


class Trace(NamedTuple):
    writes: list
    gaps_us: list

    def find(self, *script):
        """Where these writes first come, with no other between them."""
        ends = range(len(script), len(self.writes) + 1)
        found = [end for end in ends if tuple(self.writes[end - len(script) : end]) == script]
        assert found, f"never written: {[(hex(a), hex(v)) for a, v in script]}"
        return found[0] - len(script)

    def gap_after(self, *script):
        """From the first of these writes to the next one."""
        return self.gaps_us[self.find(*script)]


def traced(board, action):
    board.model("rk628").ctl("trace")
    action(board)
    events = board.events("rk628-write")
    return Trace(
        [tuple(int(word, 16) for word in event.detail.split()) for event in events],
        [round((after.ms - before.ms) * 1000) for before, after in pairwise(events)],
    )


def phy_script(cdr):
    rows = (PHY | {0x0E: cdr}).items()
    writes = (w for index, data in rows for w in ((0x302C8, index), (0x302CC, data), (0x302D4, 1)))
    return (*PHY_OPEN, *writes, (0xF4, 0x14))


@case(HDMI)
def the_receiver_is_set_up_as_the_vendor_does_it(board):
    trace = traced(board, rk628.light_generated)
    assert trace.find(*CONTROLLER) < trace.find(*phy_script(0x8)) < trace.find(*phy_script(0x108))


@case(RGB)
def the_rgb_input_is_set_up_as_the_vendor_does_it(board):
    assert traced(board, rk628.load).find(*RGB_INPUT, (0x80, 0x010B010B))


@case(HDMI)
def the_colour_matrix_is_the_vendors(board):
    assert traced(board, rk628.load).find(*MATRIX)


@case(HDMI)
def each_pause_is_the_vendors(board):
    """The bus is slow enough to hide them, so its own time is taken off."""
    trace = traced(board, rk628.light_generated)
    write = trace.gap_after((0x30008, 0xA78))
    update = trace.gap_after(CONTROLLER[-1])
    pauses = {
        "receiver in reset": (trace.gap_after((0xC0208, 0x10041004)) - write, 20),
        "receiver out of reset": (trace.gap_after((0xC0208, 0x10040000)) - update, 20),
        "receiver's PHY in reset": (trace.gap_after((0xF4, 0x17)) - write, 20),
        "lanes' PHY settles": (trace.gap_after((0x90000, 0x3FF0000B)) - update, 100),
        "GVI in reset": (trace.gap_after((0x80014, 1)) - update, 10),
        "GVI out of reset": (trace.gap_after((0x80014, 0)) - update, 10),
    }
    for name, (us, wanted) in pauses.items():
        assert wanted <= us <= wanted + 4, (name, us)
