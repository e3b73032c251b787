// Exact numbers, and how they are written for people.

function gcd(a, b) {
  while (b) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

class Fraction {
  // The denominator is positive. Lowest terms are found only where they are needed.
  constructor(p, q = 1n) {
    this.p = p;
    this.q = q;
  }

  // From an integer or "p/q".
  static of(given) {
    if (given instanceof Fraction) return given;
    const [p, q = 1] = String(given).split("/");
    return new Fraction(BigInt(p), BigInt(q));
  }

  static sum(terms) {
    return terms.reduce((total, term) => total.plus(term), new Fraction(0n));
  }

  reduced() {
    const divisor = gcd(this.p, this.q);
    return new Fraction(this.p / divisor, this.q / divisor);
  }

  plus(other) {
    const { p, q } = Fraction.of(other);
    const common = (this.q / gcd(this.q, q)) * q;
    return new Fraction(this.p * (common / this.q) + p * (common / q), common);
  }

  times(other) {
    const { p, q } = Fraction.of(other);
    return new Fraction(this.p * p, this.q * q);
  }

  // The divisor is positive.
  over(other) {
    const { p, q } = Fraction.of(other);
    return new Fraction(this.p * q, this.q * p);
  }

  // -1, 0 or 1, as this is below, at or above the other.
  compare(other) {
    const { p, q } = Fraction.of(other);
    return Math.sign(Number(this.p * q - p * this.q));
  }

  above(other) {
    return this.compare(other) > 0;
  }

  toString() {
    const { p, q } = this.reduced();
    return q === 1n ? `${p}` : `${p}/${q}`;
  }
}

const MOST_PLACES = 20;
const withCommas = (integer) => BigInt(integer).toLocaleString("en-US");

// "1,250,000.5", or null if the number has no such short and exact form.
function decimal(x) {
  const { p, q } = x.reduced();
  if (p < 0n) return decimal(x.times(-1))?.replace(/^/, "-") ?? null;
  for (let places = 0, scale = 1n; places <= MOST_PLACES; places++, scale *= 10n) {
    if (scale % q !== 0n) continue;
    return withCommas(p / q) + (places ? `.${String(((p % q) * scale) / q).padStart(places, "0")}` : "");
  }
  return null;
}

// Whether a fraction can be taken in at a glance, as 10/13 can.
const isShort = (x) => `${x}`.split("/").every((term) => term.replace("-", "").length <= 3);

// Rounded down to a whole number of parts, of which `scale` make 1.
function roundedDown({ p, q }, scale) {
  return new Fraction((p * scale - (p < 0n ? q - 1n : 0n)) / q, scale);
}

const nearest = (x, scale) => roundedDown(x.plus(new Fraction(1n, 2n * scale)), scale);

// A ratio, to a tenth of a per cent. The caller chooses the rounding that keeps her sentence true.
function percent(ratio, { up = false } = {}) {
  const sign = up ? -1 : 1;
  return `${decimal(roundedDown(ratio.times(100 * sign), 10n).times(sign))}%`;
}

// To two places, or to three digits if it is below 1.
function roughly(x) {
  const size = x.p < 0n ? -x.p : x.p;
  let scale = 100n;
  while (0n < size && size * scale < 100n * x.q && scale < 10n ** BigInt(MOST_PLACES)) scale *= 10n;
  return decimal(nearest(x, scale));
}
