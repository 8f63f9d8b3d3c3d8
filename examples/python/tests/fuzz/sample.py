"""A little of each kind of syntax, to be damaged."""
from . import stock as s, ledger
import os.path

type Rows[T] = list[tuple[T, ...]]

@cached(size=0x_ff)
class Shelf[T: Item, *Ts](Base, metaclass=Meta):
    größe: int = 1_0  # in µm

    async def fill(self, a, /, *rest, key=lambda x, y=2: -x ** y, **more) -> None:
        async with (open(a) as f, lock):
            rows = [r async for r in f if (n := len(r)) > 1 and r not in seen]
        with (a, b)[0] as (c, d): yield from {k: v for k, v in await more}
        try:
            del rows[1:2, ::3], self.top
        except* (KeyError, OSError) as error:
            raise Empty(f"{error!r:>{width}} of {f'{a=}'} {{\N{EM DASH}}}") from None
        else: pass
        finally:
            total += 1.5e3j if a is not b else \
                rb'\d' b"\x00"

match command.split():
    case ["go", *where] | {"to": where, **rest} if where:
        match = case = print(*where, sep=rf'''{match}
        \n''')
    case Point(x=0, y=-1 + 2j) as p:
        while p: assert p, 'lost'; break
    case _:
        for i, *j in (), {1}, ...:
            global g; continue
if a: match(a)
elif not b: type = 1
