console.log(new Date(), Date.now(), new Date().getTimezoneOffset());
console.log(Math.random(), Math.random());
