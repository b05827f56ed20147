//! Points, boxes and curves. y grows downwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, PartialEq, Default, Debug)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        self + other * -1.0
    }
}

impl Mul<f64> for Point {
    type Output = Point;

    fn mul(self, factor: f64) -> Point {
        Point { x: self.x * factor, y: self.y * factor }
    }
}

impl Point {
    /// The unit vector at an angle in degrees, counterclockwise from the right.
    pub fn towards(degrees: f64) -> Point {
        Point { x: 1.0, y: 0.0 }.turned(degrees)
    }

    pub fn turned(self, degrees: f64) -> Point {
        // Rounded, since the last digits of sines differ between platforms.
        let [sin, cos] = <[f64; 2]>::from(degrees.to_radians().sin_cos()).map(|value| (value * 1e9).round() / 1e9);
        Point { x: self.x * cos + self.y * sin, y: self.y * cos - self.x * sin }
    }

    pub fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    pub fn unit(self) -> Point {
        self * (1.0 / self.length().max(1e-9))
    }

    fn cross(self, other: Point) -> f64 {
        self.x * other.y - self.y * other.x
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub centre: Point,
    /// Half the width and half the height.
    pub half: Point,
}

impl Area {
    pub fn around(points: impl IntoIterator<Item = Point>) -> Area {
        let far = Point { x: f64::MAX / 4.0, y: f64::MAX / 4.0 };
        let widen = |(low, high): (Point, Point), p: Point| {
            (Point { x: low.x.min(p.x), y: low.y.min(p.y) }, Point { x: high.x.max(p.x), y: high.y.max(p.y) })
        };
        let (low, high) = points.into_iter().fold((far, far * -1.0), widen);
        Area { centre: (low + high) * 0.5, half: (high - low) * 0.5 }
    }

    pub fn corners(self) -> [Point; 2] {
        [self.centre - self.half, self.centre + self.half]
    }

    /// 0 if they touch or overlap.
    pub fn gap(self, other: Area) -> f64 {
        let apart = self.centre - other.centre;
        Point {
            x: (apart.x.abs() - self.half.x - other.half.x).max(0.0),
            y: (apart.y.abs() - self.half.y - other.half.y).max(0.0),
        }
        .length()
    }

    pub fn distance(self, point: Point) -> f64 {
        self.gap(Area { centre: point, half: Point::default() })
    }
}

/// A cubic Bézier curve, with points along it for testing what it touches.
#[derive(Clone)]
pub struct Curve {
    pub controls: [Point; 4],
    pub samples: Vec<Point>,
    pub bounds: Area,
}

impl Curve {
    pub fn new(controls: [Point; 4]) -> Curve {
        let count = (controls.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum::<f64>() / 12.0).clamp(8.0, 60.0)
            as usize;
        let mut curve = Curve { controls, samples: Vec::new(), bounds: Area::around(controls) };
        curve.samples = (0..=count).map(|step| curve.at(step as f64 / count as f64)).collect();
        curve.bounds = Area::around(curve.samples.iter().copied());
        curve
    }

    pub fn at(&self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.controls, 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    pub fn direction(&self, t: f64) -> Point {
        (self.at((t + 0.01).min(1.0)) - self.at((t - 0.01).max(0.0))).unit()
    }

    pub fn distance(&self, area: Area) -> f64 {
        let rough = self.bounds.gap(area);
        if rough > 40.0 {
            rough
        } else {
            self.samples.iter().map(|&sample| area.distance(sample)).fold(f64::MAX, f64::min)
        }
    }

    /// How often the two cross, and at how many points they run close together.
    pub fn meetings(&self, other: &Curve) -> (usize, usize) {
        let (mut crossings, mut close) = (0, 0);
        for own in self
            .samples
            .windows(2)
            .filter(|own| other.bounds.gap(self.bounds) < 8.0 && other.bounds.distance(own[0]) < 30.0)
        {
            let (step, mut is_close) = (own[1] - own[0], false);
            for theirs in other
                .samples
                .windows(2)
                .filter(|theirs| (theirs[0].x - own[0].x).abs() < 45.0 && (theirs[0].y - own[0].y).abs() < 45.0)
            {
                let (along, apart) = (theirs[1] - theirs[0], theirs[0] - own[0]);
                let [s, t] = [apart.cross(along), apart.cross(step)].map(|part| part / step.cross(along));
                crossings += usize::from((0.0..1.0).contains(&s) && (0.0..1.0).contains(&t));
                is_close |= apart.length() < 9.0;
            }
            close += usize::from(is_close);
        }
        (crossings, close)
    }
}
