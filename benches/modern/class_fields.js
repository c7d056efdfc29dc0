// Classes with fields, private members, getters and inheritance.
class Shape {
  static #made = 0;
  #id = Shape.#made++;
  visible = true;
  tags = [];
  get id() { return this.#id; }
}
class Box extends Shape {
  #width;
  #height;
  constructor(width, height) { super(); this.#width = width; this.#height = height; }
  #half() { return this.#width * this.#height / 2; }
  grow() { this.#width++; return this; }
  get area() { return 2 * this.#half(); }
}
let total = 0;
for (let i = 0; i < 300000; i++) {
  const box = new Box(i % 10, 3).grow();
  if (box.visible) total += box.area + box.id % 2;
}
console.log(total);
