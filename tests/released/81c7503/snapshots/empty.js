const silent = true;
