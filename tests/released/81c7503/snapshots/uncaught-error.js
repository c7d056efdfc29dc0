console.log("before");
null.name;
