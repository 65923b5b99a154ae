export { model } from '../barnes/model.ts';
