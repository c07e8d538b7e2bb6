import numpy as np

from cryosheet.properties.curve import Curve


def test_many_values_at_once_lie_on_the_segments_that_each_does_alone():
    random = np.random.default_rng(0)
    x = np.cumprod(random.uniform(1.002, 1.3, 50))
    curve = Curve(x, random.uniform(1, 1.01, 50), "zigzag", "")
    values = np.concatenate([x, np.nextafter(x, 0), x * 1.0005, x / 1.0005, np.geomspace(0.9, 1.1 * x[-1], 3000)])
    np.testing.assert_allclose(curve(values), [curve(value) for value in values.tolist()], rtol=1e-13)
    inside = values[(values >= x[0]) & (values <= x[-1])]
    np.testing.assert_allclose(curve(inside), np.exp(np.interp(np.log(inside), np.log(x), np.log(curve.y))), rtol=1e-12)
