throw { code: "a: b" };
