"""Road tables that the tests of `solve milk-run` and of traffic in a run share."""


def road(origin, destination, minutes, **more):
    """`minutes` is a number, or a {minutes: chance} table. A road is a mile long by default."""
    time = (" or ".join(f"{value} min @ {chance}" for value, chance in minutes.items())
            if isinstance(minutes, dict) else f"{minutes} min")
    return {"origin": origin, "destination": destination, "distance": 1, "time": time, **more}


def jamming(origin, destination, free, jammed, forms, clears, share=None, **more):
    return [road(origin, destination, free, state=0, to_1=forms, **more),
            road(origin, destination, jammed, state=1, to_0=clears, share=share, **more)]


def either(first, second):
    return {first: 0.5, second: 0.5}


# A leg whose policies and state paths were enumerated in exact fractions. Its period is 1 min.
WORKED_ROADS = [
    road("0", "1", either(7, 8)), road("0", "J", either(2, 3)), road("J", "K", 3),
    road("K", "1", 4), road("1", "0", either(8, 9)),
    *jamming("J", "1", 3, either(9, 11), 0.1, 0.2, share=0.4, starts="00:00"),
    *jamming("J", "1", 3, either(9, 11), 0.3, 0.1, starts="00:02")]
WORKED_CHANCES = {5: 0.249, 6: 0.1794, 7: 0.2, 8: 0.2, 9: 0.051, 10: 0.1206}
