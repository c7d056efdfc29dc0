exports.isOn = flag => flag == true; // differs
exports.isNamed = (flag, name) => flag.name == name; // same, fixed
