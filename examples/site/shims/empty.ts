// Stands for modules that are imported, but never used, when one file is compiled with no configuration on disk.
export default {};
