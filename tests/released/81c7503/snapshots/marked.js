console.log("a\0b\0");
