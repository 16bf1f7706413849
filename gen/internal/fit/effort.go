package fit

const visitCost = 16
