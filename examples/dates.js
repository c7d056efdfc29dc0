// A Date can become text or a count of milliseconds.
const date = new Date(1000);

// Unlike other built-in objects, it prefers text for + and ==.
typeof (date + 1); // => 'string'
date == 1000; // => false
date == date.toString(); // => true

// Subtraction and ordering ask for the number.
date - 1; // => 999
date > new Date(0); // => true

// Two dates for the same moment are still two objects.
const twin = new Date(1000);
date == twin; // => false
date <= twin && date >= twin; // => true
date.getTime() === twin.getTime(); // => true
