"""The blade that can be turned in the report, drawn in the browser by three.js."""
