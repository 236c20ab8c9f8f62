// LRU for 4 ways and 4 sets, as a list of the ways from the oldest to the newest.
module replacement_unit (
  input  wire        clk, rst, clear,
  input  wire [1:0]  set_index,
  input  wire        hit, fill,
  input  wire [1:0]  way,
  input  wire        victim_req,
  input  wire [3:0]  valid, dirty,
  input  wire        is_write,
  input  wire [55:0] req_tag, way_tag,
  output wire        victim_valid,
  output wire [1:0]  victim_way
);
  reg [7:0] order [0:3];

  wire [1:0] oldest, older, newer, newest;
  assign {oldest, older, newer, newest} = order[set_index];

  assign victim_valid = 1'b1;
  assign victim_way = oldest;

  always @(posedge clk)
    if (clear) order[set_index] <= {2'd0, 2'd1, 2'd2, 2'd3};
    else if (hit || fill)
      case (way)
        oldest: order[set_index] <= {older, newer, newest, way};
        older:  order[set_index] <= {oldest, newer, newest, way};
        newer:  order[set_index] <= {oldest, older, newest, way};
        default: ;
      endcase
endmodule
