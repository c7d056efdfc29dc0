// Stresses object allocation, polymorphic method calls and linked queues.

function Queue() {
  this.head = null;
  this.tail = null;
  this.size = 0;
}
Queue.prototype.put = function (item) {
  var link = { item: item, next: null };
  if (this.tail === null) this.head = link;
  else this.tail.next = link;
  this.tail = link;
  this.size++;
};
Queue.prototype.take = function () {
  var link = this.head;
  this.head = link.next;
  if (this.head === null) this.tail = null;
  this.size--;
  return link.item;
};

function Job(id, weight) {
  this.id = id;
  this.weight = weight;
  this.hops = 0;
}

// Runs one ready task a turn, round robin.
function Scheduler() {
  this.ready = new Queue();
  this.turns = 0;
}
Scheduler.prototype.wake = function (task) {
  if (task.queued) return;
  task.queued = true;
  this.ready.put(task);
};
Scheduler.prototype.run = function () {
  while (this.ready.size > 0) {
    var task = this.ready.take();
    task.queued = false;
    task.step();
    if (task.hasWork()) this.wake(task);
    this.turns++;
  }
};

function Task(scheduler) {
  this.scheduler = scheduler;
  this.inbox = new Queue();
  this.queued = false;
}
Task.prototype.hasWork = function () { return this.inbox.size > 0; };
Task.prototype.step = function () { this.handle(this.inbox.take()); };
Task.prototype.receive = function (job) {
  job.hops++;
  this.inbox.put(job);
  this.scheduler.wake(this);
};

function inherit(Child) {
  Child.prototype = Object.create(Task.prototype);
  Child.prototype.constructor = Child;
}

function Source(scheduler, count, target) {
  Task.call(this, scheduler);
  this.remaining = count;
  this.target = target;
}
inherit(Source);
Source.prototype.hasWork = function () {
  return this.remaining > 0;
};
Source.prototype.step = function () {
  var id = this.remaining--;
  this.target.receive(new Job(id, id * 37 % 101));
};

function Router(scheduler, targets) {
  Task.call(this, scheduler);
  this.targets = targets;
}
inherit(Router);
Router.prototype.handle = function (job) {
  this.targets[(job.id + job.hops) % this.targets.length].receive(job);
};

// Lightens a job, and sends it round again if it is still heavy.
function Worker(scheduler, strength, retry, done) {
  Task.call(this, scheduler);
  this.strength = strength;
  this.retry = retry;
  this.done = done;
}
inherit(Worker);
Worker.prototype.handle = function (job) {
  job.weight -= this.strength;
  (job.weight > 0 ? this.retry : this.done).receive(job);
};

// Merges every two jobs into a new one.
function Merger(scheduler, target) {
  Task.call(this, scheduler);
  this.held = null;
  this.target = target;
}
inherit(Merger);
Merger.prototype.handle = function (job) {
  if (this.held === null) {
    this.held = job;
    return;
  }
  this.target.receive(new Job(this.held.id + job.id, (this.held.weight + job.weight) >> 1));
  this.held = null;
};

function Sink(scheduler) {
  Task.call(this, scheduler);
  this.count = 0;
  this.checksum = 0;
}
inherit(Sink);
Sink.prototype.handle = function (job) {
  this.count++;
  this.checksum = (this.checksum * 31 + job.id + job.hops) % 1000003;
};

var ROUNDS = 700;
var scheduler = new Scheduler();
var sink = new Sink(scheduler);
var router = new Router(scheduler, []);
router.targets.push(new Merger(scheduler, router));
for (var i = 1; i <= 4; i++) {
  router.targets.push(new Worker(scheduler, 7 * i, router, sink));
}
for (var round = 0; round < ROUNDS; round++) {
  scheduler.wake(new Source(scheduler, 200 + round % 50, router));
  scheduler.run();
}
console.log(scheduler.turns + " " + sink.count + " " + sink.checksum);
