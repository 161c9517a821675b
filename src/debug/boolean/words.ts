export { firing } from '../../simulate/lanes.js';
