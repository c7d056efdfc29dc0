// Stresses floating-point arithmetic, Math.sqrt and number-valued fields in an n-body simulation.

// Only + - * / and sqrt are used, so every IEEE 754 engine gives the same result.
var SOFTENING = 0.0001;

function Body(mass, x, y, z, vx, vy, vz) {
  this.mass = mass;
  this.x = x;
  this.y = y;
  this.z = z;
  this.vx = vx;
  this.vy = vy;
  this.vz = vz;
}

// A star of mass 1 and planets on nearly circular orbits, in units where G is 1.
function makeSystem(planets) {
  var bodies = [new Body(1, 0, 0, 0, 0, 0, 0)];
  var cos = 1, sin = 0;
  for (var i = 1; i <= planets; i++) {
    var radius = 0.5 + 0.2 * i * i;
    var speed = Math.sqrt(1 / radius);
    var tilt = 0.02 * (i % 3 - 1);
    bodies.push(new Body(0.00002 * i, radius * cos, radius * sin, radius * tilt,
      -speed * sin, speed * cos, 0));
    var turned = -0.6 * cos - 0.8 * sin;
    sin = 0.8 * cos - 0.6 * sin;
    cos = turned;
  }
  return bodies;
}

function drift(bodies, dt) {
  for (var i = 0; i < bodies.length; i++) {
    var body = bodies[i];
    body.x += body.vx * dt;
    body.y += body.vy * dt;
    body.z += body.vz * dt;
  }
}

function kick(bodies, dt) {
  for (var i = 1; i < bodies.length; i++) {
    var a = bodies[i];
    for (var j = 0; j < i; j++) {
      var b = bodies[j];
      var dx = b.x - a.x, dy = b.y - a.y, dz = b.z - a.z;
      var squared = dx * dx + dy * dy + dz * dz + SOFTENING;
      var scale = dt / (squared * Math.sqrt(squared));
      var pullOnA = b.mass * scale, pullOnB = a.mass * scale;
      a.vx += dx * pullOnA;
      a.vy += dy * pullOnA;
      a.vz += dz * pullOnA;
      b.vx -= dx * pullOnB;
      b.vy -= dy * pullOnB;
      b.vz -= dz * pullOnB;
    }
  }
}

function energy(bodies) {
  var total = 0;
  for (var i = 0; i < bodies.length; i++) {
    var a = bodies[i];
    total += a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz) / 2;
    for (var j = 0; j < i; j++) {
      var b = bodies[j];
      var dx = b.x - a.x, dy = b.y - a.y, dz = b.z - a.z;
      total -= a.mass * b.mass / Math.sqrt(dx * dx + dy * dy + dz * dz + SOFTENING);
    }
  }
  return total;
}

function main(steps, dt) {
  var bodies = makeSystem(8);
  var before = energy(bodies);
  for (var step = 0; step < steps; step++) {
    drift(bodies, dt / 2);
    kick(bodies, dt);
    drift(bodies, dt / 2);
  }
  var position = 0;
  for (var i = 0; i < bodies.length; i++) position += bodies[i].x + bodies[i].y + bodies[i].z;
  // Integers keep the output independent of how an engine formats fractions.
  console.log([before * 1e12, energy(bodies) * 1e12, position * 1e6].map(Math.round).join(" "));
}

main(56000, 0.005);
